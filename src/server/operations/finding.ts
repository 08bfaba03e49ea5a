import { setRelation } from '../../core/identity/choices.ts';
import { listConversations, type Conversation } from '../../core/reading/conversations.ts';
import type { Core } from '../../core/stored/Core.ts';
import { unknownUser } from '../../core/stored/Directory.ts';
import type { Route } from '../../core/writing/sending.ts';
import { CountersignError } from '../../error.ts';
import { chatId } from '../../messages/chain.ts';
import type { Party, Recipient } from '../../messages/statement.ts';
import { nameKey } from '../../messages/username.ts';
import { quoted } from '../../messages/visible.ts';
import { stringIn } from './arguments.ts';

/** All that a Chat is made from. */
export interface Found {
  route: Route;
  request?: boolean;
}

/** Of those who share a name, the lowest rank is meant: a stranger cannot take a name from a contact. */
export interface Candidate {
  to: Recipient;
  rank: number;
  request?: boolean;
}

const [OWN, CONTACT, OTHER] = [0, 1, 2];

export async function listChats(core: Core, me: Party): Promise<Found[]> {
  const listed = ({ to, chat, relation }: Conversation): boolean =>
    relation !== 'blocked' && (to.id !== me.id || chat.length > 0);
  return (await listConversations(core, me.id))
    .filter(listed)
    .map(({ to, relation }) => ({ route: { from: me, to }, request: relation === 'request' }));
}

export async function findChat(core: Core, me: Party, personOrGroup: unknown): Promise<Found> {
  const wanted = stringIn(personOrGroup, 'personOrGroup');
  const people = await peopleKnownTo(core, me);
  // Only a name or a group's id needs the groups, whose rosters all have to be verified.
  const { to, request } =
    people.find(({ to: { id } }) => wanted === id || wanted === chatId(me.id, id)) ??
    choose([...people, ...(await groupsOf(core, me))], wanted);
  return { route: { from: me, to }, request };
}

export async function findPeople(core: Core, me: Party, wanted: readonly string[]): Promise<Party[]> {
  const people = await peopleKnownTo(core, me);
  return [...new Set(wanted.map((each) => choose(people, each).to))];
}

export async function acceptRequest(core: Core, me: Party, chat: string): Promise<Found> {
  const { route, request } = await findChat(core, me, chat);
  if (request) await setRelation(core, me.id, route.to.id, 'accepted');
  return { route };
}

/** An id comes before any name, since a name may be made to look like one. */
export function choose(candidates: readonly Candidate[], wanted: string): Candidate {
  const exact = candidates.find(({ to }) => to.id === wanted);
  if (exact) return exact;
  const key = /^[0-9a-f]{64}$/.test(wanted) ? undefined : nameKey(wanted);
  const [best, next] = candidates
    .filter(({ to }) => nameKey(to.name) === key)
    .sort((a, b) => a.rank - b.rank);
  if (best && best.rank === next?.rank)
    throw new CountersignError('ambiguous-name', `Several have the name ${quoted(wanted)}. Give an id.`);
  return best ?? unknownUser('receiver', wanted);
}

async function peopleKnownTo({ directory }: Core, me: Party): Promise<Candidate[]> {
  const rows = await directory.rows();
  const { contacts } = rows.find(({ id }) => id === me.id) ?? unknownUser('sender', me.name);
  return rows.map(({ id, name, local }) => ({
    to: { id, name },
    rank: local ? OWN : contacts[id] === 'accepted' ? CONTACT : OTHER,
    request: !local && contacts[id] === 'request',
  }));
}

async function groupsOf(core: Core, me: Party): Promise<Candidate[]> {
  return (await listConversations(core, me.id)).flatMap(({ to, group }) =>
    group ? { to, rank: CONTACT } : [],
  );
}
