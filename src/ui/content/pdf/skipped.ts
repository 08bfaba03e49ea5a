/** How warnings begin that cost a page nothing. Only the start counts, since the rest may quote the PDF. */
const HARMLESS = [
  // A font that was mended, or replaced by one of the device's.
  ...['TT: ', 'Cannot load system font', 'Cannot substitute the font', 'Not enough space in', 'Required "'],
  ...['Unknown/unsupported post table', 'UnknownErrorException: Ensure that the `standardFontDataUrl`'],
  // What is not drawn anyway.
  ...['Indexing all PDF objects', 'Setting up fake worker', 'parseDestDictionary', 'getTextContent'],
  ...[
    'Unimplemented widget field type',
    'Bad value, for',
    'Unable to read document outline',
    'Ignoring non-standard key',
    'ICCBased color space',
  ],
];

let skipped = false;

// PDF.js leaves out what it cannot draw, and says so only here.
console.warn = (warning: unknown) => {
  skipped ||= !HARMLESS.some((start) => String(warning).startsWith(`Warning: ${start}`));
};

/** It stays true, because a font or picture that several pages share is warned of only once. */
export function hasSkipped(): boolean {
  return skipped;
}
