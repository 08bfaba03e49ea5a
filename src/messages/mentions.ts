import type { Party } from './statement.ts';
import { nameKey } from './username.ts';
import { JOINING } from './wordEdges.ts';

export interface Mention {
  start: number;
  end: number;
  /** The ids of all whom it names. */
  users: string[];
}

/** An `@` that is not inside a word, a mail address or a path. */
export const MENTION_SIGN = String.raw`(?<!${JOINING}|[-._%+/=&#@＠])[@＠]`;

/** So `@Ann` is not found in `@Anna`, `@Ann-Marie` or `@ann.example`. */
const NAME_END = `(?![-._#@]?${JOINING})`;

/** Tells a member from another of the same name. */
export function markedName({ id, name }: Party): string {
  return `${name}#${id.slice(0, 8)}`;
}

/** A mention is only text: `@` and a member's name, in any case. Of names that begin alike, the longest counts. */
export function mentionsIn(text: string, members: readonly Party[]): Mention[] {
  if (members.length === 0 || !/[@＠]/.test(text)) return [];
  const labels = members.flatMap((member) =>
    [member.name, markedName(member)].map((label) => ({ label, user: member.id })),
  );
  const named = new Map<string, string[]>();
  for (const { label, user } of labels)
    named.set(nameKey(label), [...(named.get(nameKey(label)) ?? []), user]);
  const choices = labels
    .toSorted((a, b) => b.label.length - a.label.length)
    .map(({ label }) => label.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  // A web address is matched only to be passed over.
  const pattern = new RegExp(`https?://[!-~]+|${MENTION_SIGN}(${choices.join('|')})${NAME_END}`, 'giu');
  return [...text.matchAll(pattern)].flatMap(({ 0: whole, 1: label, index }) => {
    const users = label && named.get(nameKey(label));
    return users ? { start: index, end: index + whole.length, users } : [];
  });
}

/**
 * Whom a message can mention: the members when it was written, so that no later joining changes what it says.
 * The reader goes by their own name, whatever the admin wrote beside their id.
 */
export function mentionable(roster: { members: readonly Party[] } | undefined, reader: Party): Party[] {
  return roster?.members.map((member) => (member.id === reader.id ? reader : member)) ?? [];
}
