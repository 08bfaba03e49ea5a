/** Letters that Unicode does not decompose, and Arabic ones that Persian keyboards type differently. */
const SAME: Partial<Record<string, string>> = {
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  æ: 'ae',
  œ: 'oe',
  ς: 'σ',
  ي: 'ی',
  ى: 'ی',
  ك: 'ک',
  ة: 'ه',
  ە: 'ه',
};

/** Accents and vowel points. The marks of Indic and Japanese scripts make other letters, and stay. */
const IGNORED =
  /[\u0300-\u036F]|[\u0591-\u05C7]|[\u064B-\u065F]|\u0670|\u0640|\p{Default_Ignorable_Code_Point}/gu;

/** Text as search compares it: without case, accents, width, joiners or the script of its digits. */
export function folded(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(IGNORED, '')
    .replaceAll('ß', 'ss')
    .replace(/[øłđıæœςيىكةە]/g, (letter) => SAME[letter] ?? letter)
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .normalize('NFC');
}

/** Each must occur somewhere, also inside a word: Chinese has no spaces to split at. */
export function termsOf(query: string): string[] {
  return folded(query).split(/\s+/).filter(Boolean);
}
