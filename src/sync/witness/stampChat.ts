import { readChat } from '../../core/stored/chats.ts';
import type { Core } from '../../core/stored/Core.ts';
import { markChange, markedPosition, readMark, type StampMark } from '../../core/stored/stampMark.ts';
import { loggedStampChanges, readStamp, type NotedStamp } from '../../core/stored/stamps.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { leafOf, leavesIn, makeStamp, MAX_LEAVES, parseStampRecord } from '../../messages/stamp.ts';
import { EntryRow, wellFormed, type Rows } from '../../storage/schema.ts';
import { MAX_NUMBER } from '../../storage/Store.ts';
import type { Testimony } from './askWitness.ts';

/** Few enough to hash between two frames. */
const BATCH = 100;

export interface Stamping {
  ask: (hash: string) => Promise<Testimony>;
  signal: AbortSignal;
  /**
   * To cover everything, with a token of the relay's present witness, whose fingerprint may not be known yet.
   * Otherwise receipts alone are left for next time, and any witness's token will do.
   */
  whole?: { witness: string | undefined };
}

/**
 * Lists what is new in a chat, and has that dated with one request. The full stamps of a long backlog are kept as they
 * are made, so that a failure does not mean reading it all again.
 */
export async function stampChat(core: Core, id: string, stamping: Stamping): Promise<void> {
  const { ask, signal, whole } = stamping;
  const chat = await readChat(core.store, id);
  const revision = chat.revision ?? 0;
  let mark = await readMark(core, id);
  if (mark && !(await readStamp(core, id, mark.head))) mark = undefined;
  const start = mark && (await markedPosition(core, chat, mark));
  const listed = mark && start === undefined ? await listedUpTo(core, id, mark.head) : undefined;
  let upTo = listed ? undefined : mark?.upTo;
  let leaves: string[] = [];
  let isNews = false;

  for await (const row of rowsAfter(core, id, start ?? 0, signal)) {
    const leaf = await leafOf(row);
    if (!listed?.has(leaf)) {
      if (leaves.length === MAX_LEAVES) {
        // What is listed already is skipped only for as long as the mark names no place.
        const stamp = await makeStamp(leaves, mark?.head ?? null);
        mark = await keep(core, id, stamp, { upTo: listed ? undefined : upTo });
        leaves = [];
      }
      leaves.push(leaf);
      isNews ||= !row.statement.includes('"type":"receipt"');
    }
    upTo = { id: row.id, position: row.position, revision };
  }

  if (!upTo) return;
  const isDated = !!mark?.witness && leaves.length === 0;
  if (mark && listed && isDated) await core.store.write([await markChange(core, id, { ...mark, upTo })]);
  const isDue = whole
    ? !isDated || !!mark?.offClock || whole.witness !== mark?.witness
    : isNews || (!!mark && !mark.witness);
  if (!isDue) return;
  const stamp = await makeStamp(leaves, mark?.head ?? null);
  const { token, hint, fingerprint, offClock } = await ask(await sha256(stamp.record));
  if (isDated && fingerprint === mark?.witness && (offClock || !mark.offClock)) return;
  await keep(core, id, { ...stamp, token, hint }, { upTo, witness: fingerprint, offClock });
  if (whole && ((await readChat(core.store, id)).revision ?? 0) !== revision)
    await stampChat(core, id, { ...stamping, whole: { witness: fingerprint } });
}

/** Each mark is true of the stamps that it leads to. So if two are made side by side, either may stay. */
async function keep(
  core: Core,
  chat: string,
  stamp: NotedStamp,
  reached: Pick<StampMark, 'upTo' | 'witness' | 'offClock'>,
): Promise<StampMark> {
  const mark = { v: 1, head: await sha256(stamp.record), ...reached } as const;
  await core.store.exclusive(async () => {
    // It may have been deleted meanwhile.
    if ((await readChat(core.store, chat)).length === 0) return;
    await core.store.write([
      ...(await loggedStampChanges(core, chat, [stamp])),
      await markChange(core, chat, mark),
    ]);
  });
  return mark;
}

/** The leaves that a token over this stamp would date. */
async function listedUpTo(core: Core, chat: string, head: string): Promise<Set<string>> {
  const listed = new Set<string>();
  for (let stamp = await readStamp(core, chat, head); stamp;) {
    for (const leaf of leavesIn(stamp.list)) listed.add(leaf);
    const { prev } = parseStampRecord(stamp.record);
    stamp = prev === null ? undefined : await readStamp(core, chat, prev);
  }
  return listed;
}

/** Unverified: a date for bytes that do not hold shows nothing, and harms nothing. */
async function* rowsAfter(
  { store }: Core,
  chat: string,
  position: number,
  signal: AbortSignal,
): AsyncGenerator<Rows['entries']> {
  for (let from = position + 1; ;) {
    signal.throwIfAborted();
    const query = { index: 'place', from: [chat, from], to: [chat, MAX_NUMBER], limit: BATCH };
    const rows = await store.list('entries', query);
    yield* rows.flatMap((row) => wellFormed(EntryRow, row) ?? []);
    if (rows.length < BATCH) return;
    from = Math.floor((rows.at(-1) as Rows['entries']).position) + 1;
  }
}
