const HIDDEN = /(?![\n\t])[\p{Cc}\p{Cs}\p{Bidi_Control}\u200B\u2028\u2029\u2060\uFEFF]/gu;

/** Writes out, as `⟨U+202E⟩`, each character that could reorder or hide what a person reads. */
export function visible(text: string): string {
  return text.replace(HIDDEN, writtenOut);
}

/** As {@link visible}, for what must stay within its line. */
export function visibleLine(text: string): string {
  return visible(text).replace(/[\n\t]/g, writtenOut);
}

function writtenOut(mark: string): string {
  return `⟨U+${mark.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}⟩`;
}

/** What could pass for the end of a quotation: a double mark of any kind, or two single ones. */
const QUOTES =
  /["“”„‟″‶‴＂〝〞〟ˮʺ˝❝❞〃״]|['‘’‚‛′‵ʹʻʼʽ`´＇❛❜׳](?:[\p{Default_Ignorable_Code_Point}\p{M}\u2009\u200A]*['‘’‚‛′‵ʹʻʼʽ`´＇❛❜׳"“”])+/gu;

/** Someone else's words, made safe and short enough to stand inside one of our sentences. */
export function quoted(text: string): string {
  const characters = Array.from(text.slice(0, 200));
  const short = characters.length > 80 ? `${characters.slice(0, 80).join('')}…` : text;
  return `“${visible(
    short
      .replace(/[\n\t]/g, ' ')
      .replace(QUOTES, "'")
      .replace(/'{2,}/g, "'"),
  )}”`;
}
