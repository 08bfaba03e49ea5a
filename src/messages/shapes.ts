import type { Party } from './statement.ts';

/** Replaces each character by the one that it could be taken for. */
export type Skeleton = (text: string) => string;

/** Finds the users whose name or nickname could be taken for a given name, by the skeletons of Unicode's UTS #39. */
export function alikeAmong<T extends Party>(
  users: readonly T[],
  skeleton: Skeleton,
): (user: { name: string; id?: string }, nicknames?: Readonly<Record<string, string>>) => T[] {
  const known = new Map<string, string[]>();
  function remembered(name: string): string[] {
    const shapes = known.get(name) ?? shapesBy(name, skeleton);
    known.set(name, shapes);
    return shapes;
  }
  return ({ name, id }, nicknames = {}) => {
    const shapes = shapesBy(name, skeleton);
    const isAlike = (other?: string): boolean =>
      !!other && remembered(other).some((shape) => shapes.includes(shape));
    return users.filter((other) => other.id !== id && (isAlike(other.name) || isAlike(nicknames[other.id])));
  };
}

/** Case is folded both before and after: `I` looks like `l`, yet its lower case does not. */
export function shapesBy(name: string, skeleton: Skeleton): string[] {
  const bare = name
    .normalize('NFKD')
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/[\s\u2800]+/g, ' ')
    .trim();
  return [bare, bare.toLowerCase()].map((form) => skeleton(skeleton(form).toLowerCase()).normalize('NFD'));
}

const PLAIN: Record<string, string> = { 0: 'O', 1: 'l', '|': 'l', I: 'l', m: 'rn', '`': "'", '"': "''" };

/** What Unicode's table gives for ASCII with the commonest accents. Nothing for other text, which needs the table. */
export function plainSkeleton(text: string): string | undefined {
  if (!/^(?:[ -$&-~]|[\u0300-\u0303]|\u0308|\u030A)*$/.test(text)) return undefined;
  return text.replace(/[01|Im`"]/g, (each) => PLAIN[each] ?? each);
}
