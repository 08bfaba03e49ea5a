// Parts of patterns that find an address or a name in running text. They need the `u` flag.

export const LETTER = String.raw`[\p{L}\p{N}\p{M}]`;

/** In these scripts the next word, or a particle, follows without a space. */
export const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}]`;

/** A letter that would be part of a word that it touches. An emoji's selector is a mark, but of no word. */
export const JOINING = String.raw`(?:(?!${UNSPACED}|\uFE0F)${LETTER})`;
