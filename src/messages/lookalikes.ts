import unhomoglyph from 'unhomoglyph';
import type { Party } from './statement.ts';

/** Finds the users whose name or nickname could be taken for a given name, by the skeletons of Unicode's UTS #39. */
export function lookalikesAmong<T extends Party>(
  users: readonly T[],
): (user: { name: string; id?: string }, nicknames?: Readonly<Record<string, string>>) => T[] {
  const known = new Map<string, string[]>();
  function remembered(name: string): string[] {
    const shapes = known.get(name) ?? shapesOf(name);
    known.set(name, shapes);
    return shapes;
  }
  return ({ name, id }, nicknames = {}) => {
    const shapes = shapesOf(name);
    const isAlike = (other?: string): boolean =>
      !!other && remembered(other).some((shape) => shapes.includes(shape));
    return users.filter((other) => other.id !== id && (isAlike(other.name) || isAlike(nicknames[other.id])));
  };
}

/** Case is folded both before and after: `I` looks like `l`, yet its lower case does not. */
export function shapesOf(name: string): string[] {
  const bare = name
    .normalize('NFKD')
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/[\s\u2800]+/g, ' ')
    .trim();
  return [bare, bare.toLowerCase()].map((form) =>
    unhomoglyph(unhomoglyph(form).toLowerCase()).normalize('NFD'),
  );
}
