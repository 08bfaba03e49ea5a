import { chatId, covers, isGroupChat, membersOf } from '../../messages/chain.ts';
import { isMember, type Roster } from '../../messages/roster.ts';
import type { Recipient } from '../../messages/statement.ts';
import { spansOf } from '../../rules/membership.ts';
import { MAX_NUMBER } from '../../storage/Store.ts';
import { allChats, readChat, type Chat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import type { Identity } from '../stored/Directory.ts';
import { positionOf } from '../stored/entries.ts';
import { past, readGroup, sees, wholeChat, type View } from './groups.ts';
import { inspectSpan } from './inspection.ts';

/** A chat as one user has it. It has a `contact`, who is the user themselves in notes to self, or a `group`. */
export interface Conversation {
  to: Recipient;
  chat: Chat;
  view: View;
  contact?: Identity;
  /** How the user stands to a contact on another device. */
  relation?: Identity['contacts'][string];
  /** The last roster that this user was shown. */
  group?: Roster;
  /** A group's rosters as they were signed, by id. */
  rosters?: ReadonlyMap<string, Roster>;
  pinned?: boolean;
  archived?: boolean;
  /** The user has deleted it, and nothing has been written since. */
  deleted?: boolean;
}

const MISSING_USER = {
  name: 'Missing user',
  order: 0,
  local: false,
  receipts: false,
  verified: {},
  muted: [],
  contacts: {},
  linked: false,
  keyring: undefined,
  key: undefined,
};

/** A user's groups, notes and chat with each other user: requests, pinned ones, the most recent, and blocked ones last. */
export async function listConversations(core: Core, me: string): Promise<Conversation[]> {
  const chats = await allChats(core.store);
  const contacts = new Map((await core.directory.all()).map((user) => [user.id, user]));
  // A chat stays in the list even if its other user's row was removed or damaged.
  for (const members of chats.filter((chat) => !isGroupChat(chat)).map(membersOf)) {
    for (const id of members.includes(me) ? members : [])
      if (!contacts.has(id)) contacts.set(id, { ...MISSING_USER, id });
  }
  const found = await Promise.all([
    ...[...contacts.values()].map((contact) =>
      withContact(core, me, contact, contacts.get(me)?.contacts[contact.id]),
    ),
    ...chats.filter(isGroupChat).map((chat) => inGroup(core, me, chat)),
  ]);
  const conversations = await Promise.all(
    found.flatMap((each) => (each ? withChoices(core, contacts.get(me), each) : [])),
  );
  const rank = ({ relation, pinned }: Conversation): number =>
    relation === 'request' ? 0 : relation === 'blocked' ? 3 : pinned ? 1 : 2;
  return conversations.sort(
    (a, b) =>
      rank(a) - rank(b) || b.chat.latest - a.chat.latest || Number(a.to.id === me) - Number(b.to.id === me),
  );
}

async function withChoices(
  core: Core,
  me: Identity | undefined,
  conversation: Conversation,
): Promise<Conversation> {
  const { chat } = conversation;
  const last = me?.deleted?.[chat.id];
  const view = past(conversation.view, await positionOf(core.store, last));
  const newest = Math.max(0, ...Object.values(chat.spoke));
  const reached = me?.archived?.[chat.id];
  // By its place in its chain, which is the same on each of the user's devices, whenever it got there.
  const [entry] = reached && sees(view, newest) ? await inspectSpan(core, chat.id, newest, newest) : [];
  const news = reached && entry?.verified && !covers(reached, entry.verified.statement);
  return {
    ...conversation,
    view,
    pinned: me?.pinned?.includes(chat.id),
    archived: reached && (!news || me.muted.includes(chat.id)),
    deleted:
      last !== undefined &&
      conversation.relation !== 'request' &&
      newest < (view.spans[0]?.first ?? Infinity),
  };
}

async function withContact(
  { store }: Core,
  me: string,
  contact: Identity,
  relation: Conversation['relation'],
): Promise<Conversation | undefined> {
  const chat = await readChat(store, chatId(me, contact.id));
  if (!contact.local && chat.length === 0 && (!relation || relation === 'blocked')) return undefined;
  const view = wholeChat(chat.id);
  return {
    to: { id: contact.id, name: contact.name },
    chat,
    view,
    contact,
    relation: contact.local ? undefined : relation,
  };
}

async function inGroup(core: Core, me: string, id: string): Promise<Conversation | undefined> {
  const chat = await readChat(core.store, id);
  const { group } = await readGroup(core, chat);
  const view = { chat: id, spans: spansOf(group, me, MAX_NUMBER) };
  const shown = group.events.findLast(({ position }) => sees(view, position));
  if (!shown) return undefined;
  // Even the order of the list must not tell a former member that the group has gone on.
  const latest = isMember(shown.roster, me) ? chat.latest : 0;
  return {
    to: { id, name: shown.roster.name, roster: group.inForce },
    chat: { ...chat, latest },
    view,
    group: shown.roster,
    rosters: group.rosters,
  };
}
