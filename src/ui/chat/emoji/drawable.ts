import type { EmojiDetails } from 'frimousse';

const SIZE = 16;

/** By name, because a text font may hold outlines of some. */
const FONTS = "'Apple Color Emoji', 'Noto Color Emoji', 'Twemoji Mozilla', 'Segoe UI Emoji', sans-serif";

/** Those that this device has pictures for. If it seems to have none at all, the test cannot be believed, and all stay. */
export function drawable(emojis: EmojiDetails[]): EmojiDetails[] {
  const canvas = document.createElement('canvas').getContext('2d', { willReadFrequently: true });
  if (!canvas) return emojis;
  canvas.font = `${SIZE}px ${FONTS}`;
  canvas.textBaseline = 'top';

  // A picture ignores the colour of the text, and a sequence that is not known falls into several pictures.
  const draws = (emoji: string): boolean => {
    const [blue, red] = ['blue', 'red'].map((colour) => {
      canvas.clearRect(0, 0, 2 * SIZE, 2 * SIZE);
      canvas.fillStyle = colour;
      canvas.fillText(emoji, 0, 0);
      return canvas.getImageData(0, 0, SIZE, SIZE).data.join();
    });
    return blue === red && /[1-9]/.test(blue ?? '') && canvas.measureText(emoji).width < 2 * SIZE;
  };
  if (!draws('😀')) return emojis;

  const versions = [...Map.groupBy(emojis, ({ version }) => version)];
  const known = versions.filter(([, [sample]]) => sample && draws(sample.emoji)).map(([version]) => version);
  const newest = Math.max(1, ...known);
  const flags = draws('🇪🇺');
  return emojis.filter(({ version, countryFlag }) => version <= newest && (flags || !countryFlag));
}
