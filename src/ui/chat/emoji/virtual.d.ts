/** Made by scripts/emoji-data.js. */
declare module 'virtual:emoji' {
  const data: import('frimousse').EmojiData;
  export default data;
}
