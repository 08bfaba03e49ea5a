/** Systems drop some of these from the end of a name, and a reader sees none of them as an ending. */
const TRAILING = /[.\p{White_Space}\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}\u2800]+$/u;
const UNSAVEABLE = /[\p{Cc}\p{Cf}\p{Cs}/\\:*?"<>|]/gu;
const ENDING = /\.[^.\p{White_Space}]{1,20}$/u;

/** A file's name, split where a system would. The ending has its dot, and is the one that the file is saved with. */
export function splitName(name: string): { stem: string; ending: string } {
  const kept = name.replace(TRAILING, '');
  const ending = ENDING.exec(kept)?.[0] ?? '';
  return { stem: kept.slice(0, kept.length - ending.length), ending: saveable(ending).replace(/~$/, '_') };
}

/** Without path separators, reserved characters, or marks that would disguise the ending. */
export function saveable(text: string): string {
  return text.replace(UNSAVEABLE, '_');
}
