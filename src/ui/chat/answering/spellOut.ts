/** Text as it was typed, or a note that stands for what could not be seen. */
export interface Piece {
  text: string;
  note?: 'hidden' | 'spaces' | 'lines';
}

const MAX_BLANK_LINES = 2;
const MAX_SPACES = 40;

// A joiner is part of the spelling in an emoji, and between letters of the scripts that join.
const EMOJI = String.raw`(?=\p{Emoji})\p{RGI_Emoji}`;
const JOINS = String.raw`[[\p{L}\p{M}]&&[\u0600-\u074F\u0904-\u0DFF]]`;
const JOINER = String.raw`(?<=${JOINS})\p{Join_Control}(?=${JOINS})`;
const BLANK = String.raw`(?:\r\n|[\n\t\p{Zs}\u2800])+`;
const UNSEEN = String.raw`[[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}\uFFF9-\uFFFC]--[\n\t]]`;
// No script piles up this many accents, and a pile can be drawn over the lines beside it.
const PILED = String.raw`\p{M}(?<=\p{M}{6})`;
const SPECIAL = new RegExp(
  String.raw`${EMOJI}|${JOINER}|(?<blank>${BLANK})|(?<hidden>(?<one>${UNSEEN}|${PILED})\k<one>*)`,
  'gv',
);

/** All of a text, with a note in place of whatever could hide a part of it, reorder it or push it out of sight. */
export function spellOut(text: string): Piece[] {
  const pieces: Piece[] = [];
  let from = 0;
  for (const { 0: found, index, groups } of text.matchAll(SPECIAL)) {
    const notes = groups?.hidden ? [hiddenNote(found)] : groups?.blank && blankNotes(found);
    if (!notes) continue;
    pieces.push({ text: text.slice(from, index) }, ...notes);
    from = index + found.length;
  }
  return [...pieces, { text: text.slice(from) }].filter((piece) => piece.text);
}

function hiddenNote(run: string): Piece {
  const code = (run.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const times = Array.from(run).length;
  return { text: `⟨U+${code}${times > 1 ? ` × ${times}` : ''}⟩`, note: 'hidden' };
}

function blankNotes(run: string): Piece[] | undefined {
  const breaks = run.split('\n').length - 1;
  if (breaks - 1 > MAX_BLANK_LINES) return [{ text: `${breaks - 1} blank lines`, note: 'lines' }];
  const spaces = run.replace(/[\r\n]/g, '').length;
  if (spaces <= MAX_SPACES) return undefined;
  return [{ text: '\n'.repeat(breaks) }, { text: `⟨${spaces} spaces⟩`, note: 'spaces' }];
}
