import { lookalikesAmong } from '../../../messages/lookalikes.ts';
import { markedName, MENTION_SIGN } from '../../../messages/mentions.ts';
import { folded } from '../../../messages/searchText.ts';
import type { Party } from '../../../messages/statement.ts';
import { nameKey } from '../../../messages/username.ts';
import { JOINING } from '../../../messages/wordEdges.ts';
import { calledBy, type Caller } from '../../session/people/calledBy.ts';

export interface MentionOffer {
  /** Where the `@` stands. */
  start: number;
  members: Party[];
}

const BEGUN = new RegExp(String.raw`${MENTION_SIGN}(?!\s)([^@＠\n]{0,64})$`, 'u');
const IN_WORD = new RegExp(`^${JOINING}`, 'u');

/** The members whose name or nickname, or a word of either, begins with what stands between an `@` and the caret. */
export function mentionOffer(
  text: string,
  caret: number,
  members: readonly Party[],
  me?: Caller,
): MentionOffer | undefined {
  const begun = BEGUN.exec(text.slice(0, caret));
  if (!begun || IN_WORD.test(text.slice(caret))) return undefined;
  const typed = folded(begun[1] ?? '');
  const names = members.flatMap((member) =>
    [member.name, calledBy(me, member)].map((name) => ({ member, name: folded(name) })),
  );
  // A whole name and a space is finished. Enter must then send, and not make `Ann` into `Ann Lee`.
  if (names.some(({ name }) => `${name} ` === typed)) return undefined;
  const found = names
    .map(({ member, name }) => ({ member, at: ` ${name}`.indexOf(` ${typed}`) }))
    .filter(({ at }) => at >= 0)
    .sort((a, b) => Math.sign(a.at) - Math.sign(b.at) || a.member.name.localeCompare(b.member.name));
  return found.length > 0
    ? { start: begun.index, members: [...new Set(found.map(({ member }) => member))] }
    : undefined;
}

/** The name that the whole group knows, and never a nickname. It is marked if another member's looks the same. */
export function mentionOf(member: Party, members: readonly Party[]): string {
  const shared =
    lookalikesAmong(members)(member).length > 0 ||
    members.some(({ id, name }) => id !== member.id && nameKey(name) === nameKey(member.name));
  return `@${shared ? markedName(member) : member.name}`;
}
