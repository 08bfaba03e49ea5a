import unhomoglyph from 'unhomoglyph';
import type { Party } from './statement.ts';

/** Finds the users whose name could be taken for a given one, by the skeletons of Unicode's UTS #39. */
export function lookalikesAmong<T extends Party>(
  users: readonly T[],
): (user: { name: string; id?: string }) => T[] {
  const known = users.map((user) => ({ user, shapes: shapesOf(user.name) }));
  return ({ name, id }) => {
    const shapes = shapesOf(name);
    return known
      .filter((other) => other.user.id !== id && other.shapes.some((shape) => shapes.includes(shape)))
      .map(({ user }) => user);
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
