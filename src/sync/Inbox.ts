import { sha256 } from '../crypto/sha256.ts';
import { CountersignError, expected, type ErrorCode } from '../error.ts';
import { mediaOf, openErasableBody } from '../messages/body.ts';
import { chainOf, chatOf, isGroupChat } from '../messages/chain.ts';
import { parseStatement, type Statement } from '../messages/statement.ts';
import type { Admission } from '../server/Admission.ts';
import { isDisowned } from '../server/authentication.ts';
import type { Core } from '../server/Core.ts';
import { findEntry } from '../server/entries.ts';
import { logRefusal } from '../server/refusals.ts';
import { takeTurn, type Turn } from '../server/submission.ts';
import type { Change } from '../storage/Store.ts';
import { CHUNK_BYTES, type Packet } from './packet.ts';
import { Waiting, type Arrival } from './Waiting.ts';

/** Beyond this, more is dropped, and asked for again when its turn comes. */
const MAX_WAITING = 2000;

/** Refusals that something still to come may lift: an earlier statement, a chunk, a roster, a newer card or a restore. */
const FOR_NOW: readonly ErrorCode[] = [
  'gap',
  'media-missing',
  'unknown-sender',
  'wrong-key',
  'storage-damaged',
];
const OF_STORAGE: readonly ErrorCode[] = ['storage-full', 'storage-failed', 'locked'];

interface Pending extends Arrival {
  parsed: Statement;
  kept: boolean;
  waitsFor?: ErrorCode;
}

/** A copy with content wins, unless its media will never come because whoever was sending it no longer has it. */
function replaces({ body, via }: Arrival, earlier: Pending): boolean {
  if (earlier.body === '') return true;
  const senders = [earlier.parsed.from.id, ...earlier.via];
  return body === '' && earlier.waitsFor === 'media-missing' && via.some((user) => senders.includes(user));
}

/** Hands what arrives for one chat to the Server's admission check, in an order that it can accept. */
export class Inbox {
  readonly #core: Core;
  readonly #chat: string;
  readonly #waiting: Waiting;
  readonly #pending = new Map<string, Pending>();
  readonly #refused = new Set<string>();

  private constructor(core: Core, user: string, chat: string) {
    this.#core = core;
    this.#chat = chat;
    this.#waiting = new Waiting(core, user, chat);
  }

  static async open(core: Core, user: string, chat: string): Promise<Inbox> {
    const inbox = new Inbox(core, user, chat);
    for (const arrival of await inbox.#waiting.arrivals()) inbox.#add(arrival, true);
    return inbox;
  }

  /** The people to ask again, because something of theirs still waits. */
  get senders(): string[] {
    return [...new Set([...this.#pending.values()].flatMap(({ via }) => via))];
  }

  /** Authors whose card is missing or too old to check what they signed. */
  get strangers(): string[] {
    const stuck = [...this.#pending.values()].filter(
      ({ waitsFor }) => waitsFor === 'unknown-sender' || waitsFor === 'wrong-key',
    );
    return [...new Set(stuck.map(({ parsed }) => parsed.from.id))];
  }

  async partial(): Promise<Record<string, number>> {
    const ids = [...this.#pending.values()]
      .filter(({ waitsFor }) => waitsFor === 'media-missing')
      .map(({ id }) => id);
    return Object.fromEntries(
      await Promise.all(
        ids.slice(0, 20).map(async (id) => [id, await this.#waiting.leadingChunks(id)] as const),
      ),
    );
  }

  /** Says whether the packet brought anything new. */
  async take({ header: { from, entries, chunk }, chunk: bytes }: Packet): Promise<boolean> {
    const before = this.#pending.size;
    for (const entry of entries) {
      const id = await sha256(entry.statement);
      if (!this.#refused.has(id) && !(await findEntry(this.#core.store, id)))
        this.#add({ ...entry, id, via: [from] }, false);
    }
    // Only a statement that is waiting gives media a right to room here, and says how much.
    const owner = chunk && this.#pending.get(chunk.id);
    const size =
      owner?.via.includes(from) &&
      mediaOf(await openErasableBody(owner.parsed, owner.body).catch(() => undefined))?.size;
    const fits = !!chunk && !!size && chunk.index * CHUNK_BYTES < size;
    if (fits) await this.#waiting.keepChunk(chunk.id, chunk.index, bytes);
    return fits || this.#pending.size > before;
  }

  /** Admits all that can be, and keeps the rest, in one transaction. Says whether anything was admitted. */
  async drain(): Promise<boolean> {
    if (this.#pending.size === 0) return false;
    return takeTurn(this.#core, async (turn) => {
      const settled = new Map<Pending, CountersignError | undefined>();
      for (let count = -1; count < settled.size;) {
        count = settled.size;
        for (const each of this.#pending.values()) {
          if (settled.has(each)) continue;
          const refusal = await this.#admit(turn, each).then(() => undefined, expected);
          if (refusal && OF_STORAGE.includes(refusal.code)) throw refusal;
          each.waitsFor = refusal?.code;
          if (!refusal || !FOR_NOW.includes(refusal.code)) settled.set(each, refusal);
        }
      }
      await this.#commit(turn.admission, settled);
      return [...settled.values()].includes(undefined);
    });
  }

  async #admit(
    { admission, users }: Turn,
    { id, parsed, via, early, statement, signature, body }: Pending,
  ): Promise<void> {
    const { heads } = await admission.chat(this.#chat);
    const group = isGroupChat(this.#chat) ? await admission.group(this.#chat) : undefined;
    // Spares checking signatures and joining chunks again and again for what is plainly not next.
    const mayJump = parsed.type === 'roster' || !!group?.beforeJoining.has(parsed.prev ?? '');
    if (parsed.seq > (heads[chainOf(parsed)]?.seq ?? 0) + 1 && !mayJump)
      throw new CountersignError('gap', 'Not yet.');
    const vouched = !group || via.some((user) => group.has(user));
    if (vouched && (await isDisowned(users, { id, statement })))
      return admission.holdPlace({ statement, signature }, { early });
    const described = mediaOf(await openErasableBody(parsed, body));
    const media = described && (await this.#waiting.media(id, described));
    const checked = await admission.check({ statement, signature, body, media }, { mayBeErased: true });
    await admission.append(checked, { early, vouched });
  }

  async #commit(admission: Admission, settled: Map<Pending, CountersignError | undefined>): Promise<void> {
    const also: Change[] = [];
    const unkept = [...this.#pending.values()].filter((each) => !settled.has(each) && !each.kept);
    for (const { id, parsed } of settled.keys()) {
      also.push(
        ...(await this.#waiting.forget(id, { chunks: parsed.type === 'voice' || parsed.type === 'file' })),
      );
    }
    for (const { parsed: _, ...arrival } of unkept) also.push(await this.#waiting.keep(arrival));
    if (also.length > 0) await admission.commit({ also });

    for (const each of unkept) each.kept = true;
    for (const [{ id, parsed }, refusal] of settled) {
      this.#pending.delete(id);
      if (!refusal || refusal.code === 'replay') continue;
      // A member may yet vouch for what a former member sent, and another copy may have the right body.
      if (refusal.code === 'fork') this.#refused.add(id);
      const rejection = {
        code: refusal.code,
        message: refusal.message,
        sender: parsed.from.name,
        receiver: parsed.to.name,
      };
      await logRefusal(this.#core.store, rejection);
      this.#core.rejections.tell(rejection);
    }
  }

  #add(arrival: Arrival, kept: boolean): void {
    const earlier = this.#pending.get(arrival.id);
    if (earlier) {
      const better = replaces(arrival, earlier) ? { ...arrival, kept: false } : {};
      this.#pending.set(arrival.id, {
        ...earlier,
        ...better,
        via: [...new Set([...earlier.via, ...arrival.via])],
      });
      return;
    }
    try {
      const parsed = parseStatement(arrival.statement);
      if (chatOf(parsed) !== this.#chat) return;
      this.#pending.set(arrival.id, { ...arrival, parsed, kept });
    } catch (error) {
      expected(error);
    }
  }

  /** Drops what is furthest from its turn. */
  async trim(): Promise<void> {
    const excess = [...this.#pending.values()].sort((a, b) => a.parsed.seq - b.parsed.seq).slice(MAX_WAITING);
    for (const { id } of excess) {
      await this.#core.store.write(await this.#waiting.forget(id, { chunks: true }));
      this.#pending.delete(id);
    }
  }
}
