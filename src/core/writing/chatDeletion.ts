import { expected } from '../../error.ts';
import { isComposed, isGroupEvent, isMessage } from '../../messages/body.ts';
import type { Statement } from '../../messages/statement.ts';
import { EntryRow, wellFormed, type Rows } from '../../storage/schema.ts';
import { MAX_NUMBER, startingWith, type Change } from '../../storage/Store.ts';
import { deletedUpTo, everyoneIn, sees, viewOf, type View } from '../reading/groups.ts';
import type { Watch } from '../reading/scanning.ts';
import { readChat, withUnread } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { isBodiless, positionOf, statementIn } from '../stored/entries.ts';
import { listenedId } from '../stored/listenedId.ts';
import { emptied } from './erasing.ts';

const BATCH = 250;

/** They hold no words, and what is signed later is checked against them. */
const KEPT = ['receipt', 'roster', 'leave', 'affirm', 'withdraw'];

/** What deleting a chat now would take from a user. */
export interface Loss {
  messages: number;
  answers: number;
  /** The id of the newest statement that was counted, or nothing in an empty chat. */
  last: string;
  /** The other users of this browser who still have some of it. */
  keepers: string[];
}

export interface Deleted extends Pick<Loss, 'last'> {
  chat: string;
  /** The other user, or the group. */
  peer: string;
}

interface Stored {
  row: Rows['entries'];
  /** Absent if it is damaged. */
  statement: Statement | undefined;
}

export async function lossOf(core: Core, user: string, chat: string, { signal }: Watch = {}): Promise<Loss> {
  const [view, others] = await Promise.all([viewOf(core, chat, user), otherViews(core, chat, user)]);
  const loss = { messages: 0, answers: 0, last: '' };
  const keepers = new Set<string>();
  for await (const { row, statement } of storedAfter(core, chat, 0)) {
    signal?.throwIfAborted();
    loss.last = row.id;
    const type = statement?.type ?? 'text';
    if (!sees(view, row.position) || isBodiless(row) || !(isComposed(type) || type === 'answer')) continue;
    loss[type === 'answer' ? 'answers' : 'messages']++;
    for (const [id, other] of others) if (sees(other, row.position)) keepers.add(id);
  }
  return { ...loss, keepers: [...keepers] };
}

/**
 * Takes a chat from one user, as far as the statement `last`, and erases what no other user here has. The statements
 * stay, so chains go on, and a copy that comes again is a replay. The chat leaves the list only in the last write:
 * a deletion that is cut short can be seen and repeated, and never hides words that are still stored.
 */
export async function deleteChat(
  core: Core,
  user: string,
  { chat, peer, last }: Deleted,
  watch: Watch = {},
): Promise<void> {
  const { store, directory } = core;
  // First, because that makes room on a full disk.
  const drafts = await store.keys('drafts', startingWith(`${user}/${peer}/`));
  const listened = await store.keys('deliveries', startingWith(listenedId(user, chat, '')));
  await store.write([
    ...drafts.map((key): Change => ({ table: 'drafts', delete: key })),
    ...listened.map((key): Change => ({ table: 'deliveries', delete: key })),
  ]);

  await eraseUnshared(core, user, chat, last, watch, async (erased) => {
    const row = await directory.row(user);
    const before = await deletedUpTo(core, chat, user);
    // Another tab may have deleted more meanwhile.
    let cut = {
      id: (before > erased ? row.deleted?.[chat] : last) ?? last,
      position: Math.max(before, erased),
    };
    const summary = await readChat(store, chat);
    const unread: number[] = [];
    for await (const { row: next, statement } of storedAfter(core, chat, cut.position)) {
      const type = statement?.type ?? 'text';
      // The user's leaving, say, is no reason to show the chat again.
      const idle = type === 'receipt' || (isGroupEvent(type) && next.from === user);
      if (idle && next.position === cut.position + 1) cut = next;
      else if (
        isMessage(type) &&
        next.from !== user &&
        next.position >= (summary.unread[user]?.first ?? Infinity)
      )
        unread.push(next.position);
    }
    const put = { ...row, deleted: { ...row.deleted, [chat]: cut.id } };
    const [first] = unread;
    const changes: Change[] = [{ table: 'users', put }];
    if (summary.length > 0)
      changes.push({
        table: 'chats',
        put: withUnread(summary, user, first === undefined ? undefined : { count: unread.length, first }),
      });
    await store.write(changes);
  });
  await store.scrub?.();
}

/** Erases what users had deleted, and what was kept only for another who has since been removed. */
export async function eraseDeleted(core: Core): Promise<void> {
  for (const { id, local, deleted = {} } of await core.directory.rows())
    for (const [chat, last] of local ? Object.entries(deleted) : [])
      await eraseUnshared(core, id, chat, last);
}

/** A batch at a time, so that others can write in between. `finish` has the lock of the last. */
async function eraseUnshared(
  core: Core,
  user: string,
  chat: string,
  last: string,
  { onProgress }: Watch = {},
  finish?: (erased: number) => Promise<void>,
): Promise<void> {
  const { store } = core;
  let done = { position: 0, basis: '' };

  async function step(): Promise<boolean> {
    const end = await positionOf(store, last);
    const others = [...(await otherViews(core, chat, user)).values()];
    // What was passed over may have moved in a restore, or have been deleted by the user for whom it was kept.
    const basis = JSON.stringify([(await readChat(store, chat)).revision, others]);
    const after = basis === done.basis ? done.position : 0;
    const changes: Change[] = [];
    for (const { row, statement } of await storedIn(core, chat, after + 1, Math.min(end, after + BATCH))) {
      const blank = isBodiless(row) && (!row.lacking || !!row.early || !!row.held);
      if (blank || KEPT.includes(statement?.type ?? '') || others.some((view) => sees(view, row.position)))
        continue;
      changes.push({ table: 'media', delete: row.id }, await emptied(core, row));
    }
    await store.write(changes).catch(async (error: unknown) => {
      if (expected(error).code !== 'storage-full') throw error;
      await store.write(changes.filter((change) => 'delete' in change));
      await store.write(changes);
    });
    done = { position: after + BATCH, basis };
    if (done.position < end) onProgress?.(done.position / end);
    else await finish?.(end);
    return done.position < end;
  }

  while (await store.exclusive(step));
}

async function otherViews(core: Core, chat: string, user: string): Promise<Map<string, View>> {
  const people = await everyoneIn(core, chat);
  const views = new Map<string, View>();
  for (const { id, local } of await core.directory.rows())
    if (local && id !== user && people.includes(id)) views.set(id, await viewOf(core, chat, id));
  return views;
}

async function* storedAfter(core: Core, chat: string, position: number): AsyncGenerator<Stored> {
  for (let after: number | undefined = position; after !== undefined;) {
    const batch = await storedIn(core, chat, after + 1, MAX_NUMBER);
    yield* batch;
    after = batch.at(-1)?.row.position;
  }
}

async function storedIn({ store }: Core, chat: string, first: number, last: number): Promise<Stored[]> {
  if (first > last) return [];
  const query = { index: 'place', from: [chat, first], to: [chat, last], limit: BATCH };
  const rows = (await store.list('entries', query)).flatMap((each) => wellFormed(EntryRow, each) ?? []);
  return Promise.all(rows.map(async (row) => ({ row, statement: await statementIn(row) })));
}
