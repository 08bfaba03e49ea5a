import { visible } from '../../../messages/visible.ts';
import { splitName } from './splitName.ts';

/** Spaces, and the letters that are drawn as one. */
const PADDING = /[\p{White_Space}\u115F\u1160\u2800\u3164\uFFA0]+/gu;

/** A file's name as it is shown. Past `length` characters its stem is cut, and never its ending. */
export function shownName(name = '', length = Infinity): { stem: string; ending: string } {
  const { stem, ending } = splitName(name);
  const letters = Array.from(visible(stem.replace(PADDING, ' ')).trim() || 'file');
  return {
    stem: letters.length > length ? `${letters.slice(0, length).join('')}…` : letters.join(''),
    ending,
  };
}

/** For a title, a label or a sentence, where there is no layout to keep the ending in sight. */
export function shortName(name: string | undefined, length = 50): string {
  const { stem, ending } = shownName(name, length);
  return stem + ending;
}
