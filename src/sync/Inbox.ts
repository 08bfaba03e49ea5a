import { takeTurn, type Turn } from '../core/admission/submission.ts';
import { hasHoles, readChat } from '../core/stored/chats.ts';
import type { Core } from '../core/stored/Core.ts';
import { awaitsBody, findEntry } from '../core/stored/entries.ts';
import { logRefusal } from '../core/stored/refusals.ts';
import { sha256 } from '../crypto/sha256.ts';
import { CountersignError, expected, type ErrorCode } from '../error.ts';
import { mediaOf, openErasableBody } from '../messages/body.ts';
import { linksOf } from '../messages/chain.ts';
import { Gap, type Provenance } from '../rules/placement.ts';
import type { Change } from '../storage/Store.ts';
import { Copies, type Copy } from './Copies.ts';
import { CHUNK_BYTES, MAX_NEEDS, type Header, type Packet } from './packet.ts';
import { Waiting } from './Waiting.ts';

/** Refusals that something still to come may lift: an earlier statement, a chunk, a roster, a newer card or a restore. */
const FOR_NOW: readonly ErrorCode[] = [
  'gap',
  'media-missing',
  'unknown-sender',
  'wrong-key',
  'storage-damaged',
];
const OF_STORAGE: readonly ErrorCode[] = ['storage-full', 'storage-failed', 'locked'];

type Settled = Map<Copy, CountersignError | undefined>;

/** Hands what arrives for one chat to the Server's admission check, in an order that it can accept. */
export class Inbox {
  readonly #core: Core;
  readonly #chat: string;
  readonly #waiting: Waiting;
  readonly #copies: Copies;
  /** By peer: what they said last that they cannot supply. */
  readonly #lacking = new Map<string, Set<string>>();
  #answers = 0;

  private constructor(core: Core, user: string, chat: string) {
    this.#core = core;
    this.#chat = chat;
    this.#waiting = new Waiting(core, user, chat);
    this.#copies = new Copies(chat);
  }

  static async open(core: Core, user: string, chat: string): Promise<Inbox> {
    const inbox = new Inbox(core, user, chat);
    for (const arrival of await inbox.#waiting.arrivals()) inbox.#copies.add(arrival, true);
    return inbox;
  }

  /** The people to ask again, because something of theirs still waits. */
  get senders(): string[] {
    return [...new Set(this.#blocked.map(({ sender }) => sender))];
  }

  /** The copies whose author's keys are missing, or too old to check them. */
  get unverifiable(): Copy[] {
    return this.#blocked.filter(
      ({ waitsFor }) => waitsFor?.code === 'unknown-sender' || waitsFor?.code === 'wrong-key',
    );
  }

  /** The statements that something waits for and that have not come. What this peer's own copies wait for comes first. */
  needs(peer: string): string[] {
    const blocked = this.#blocked.toSorted((a, b) => Number(b.sender === peer) - Number(a.sender === peer));
    const needs = blocked.flatMap(({ id, waitsFor }) =>
      waitsFor instanceof Gap
        ? waitsFor.needs.filter((each) => each === id || !this.#isComing(each, peer))
        : [],
    );
    const bodies = this.#copies.all.filter(({ placed, parsed }) => placed && parsed.from.id === peer);
    return [...new Set([...bodies.map(({ id }) => id), ...needs])].slice(0, MAX_NEEDS);
  }

  /** The authors of statements that someone else passed on without their bodies. */
  get owingBodies(): string[] {
    return [...new Set(this.#copies.all.flatMap(({ placed, parsed }) => (placed ? parsed.from.id : [])))];
  }

  /** What to ask of a peer, and how much of their media need not come again. */
  async wishes(peer: string): Promise<Pick<Header, 'needs' | 'needsKeys' | 'partial'>> {
    const theirs = ({ sender }: Copy): boolean => sender === peer;
    const coming = this.#blocked
      .filter((each) => theirs(each) && each.waitsFor?.code === 'media-missing')
      .slice(0, 20);
    const chunks = coming.map(async (each) => [each.id, await this.#waiting.leadingChunks(each)] as const);
    const needsKeys = this.unverifiable
      .filter(theirs)
      .slice(0, 5)
      .map(({ id }) => id);
    return { needs: this.needs(peer), needsKeys, partial: Object.fromEntries(await Promise.all(chunks)) };
  }

  /** Says whether the packet brought anything new. */
  async take({ header: { from, entries, chunk, lacks }, chunk: bytes }: Packet): Promise<boolean> {
    if (lacks && String(lacks) !== String([...(this.#lacking.get(from) ?? [])])) this.#answers++;
    if (lacks) this.#lacking.set(from, new Set(lacks));
    let brought = false;
    for (const entry of entries) {
      const id = await sha256(entry.statement);
      const row = await findEntry(this.#core.store, id);
      const useful = !row || this.#copies.of(id).length > 0 || (entry.body !== '' && awaitsBody(row, true));
      if (useful && this.#copies.add({ ...entry, id, via: [from] }, false)) brought = true;
    }
    // Only a statement that is waiting gives media a right to room here, and says how much.
    const owner = chunk && this.#copies.of(chunk.id).find(({ sender }) => sender === from);
    const size =
      owner && mediaOf(await openErasableBody(owner.parsed, owner.body).catch(() => undefined))?.size;
    if (!owner || !size || chunk.index * CHUNK_BYTES >= size) return brought;
    await this.#waiting.keepChunk(owner, chunk.index, bytes);
    return true;
  }

  /** Admits all that can be, and keeps the rest, in one transaction. Says whether anything was admitted. */
  async drain(): Promise<boolean> {
    if (this.#blocked.length === 0) return false;
    return takeTurn(this.#core, async (turn) => {
      const settled: Settled = new Map();
      for (let count = -1; count < settled.size;) {
        count = settled.size;
        for (const each of this.#blocked) {
          if (settled.has(each)) continue;
          const refusal = await this.#admit(turn, each).then(() => undefined, expected);
          if (refusal && OF_STORAGE.includes(refusal.code)) throw refusal;
          each.waitsFor = refusal;
          if (!refusal || !FOR_NOW.includes(refusal.code)) settled.set(each, refusal);
        }
      }
      await this.#commit(turn, settled);
      return [...settled.values()].includes(undefined);
    });
  }

  /** Drops what is furthest from its turn. It is asked for again when that comes. */
  async trim(): Promise<void> {
    for (const each of this.#copies.excess) {
      await this.#core.store.write(await this.#waiting.forget(each));
      this.#copies.delete(each);
    }
  }

  get #blocked(): Copy[] {
    return this.#copies.all.filter(({ placed }) => !placed);
  }

  /** Another's copy that waits may never be admitted, so it only spares asking a bystander for media. */
  #isComing(id: string, peer: string): boolean {
    return this.#copies
      .of(id)
      .some(
        ({ sender, waitsFor }) =>
          sender === peer || (waitsFor?.code === 'media-missing' && !this.senders.includes(peer)),
      );
  }

  async #admit({ admission, staging }: Turn, copy: Copy): Promise<void> {
    const { id, parsed, statement, signature, body, waitsFor } = copy;
    // Spares checking signatures and joining chunks again and again for what is plainly not next.
    const circumstances = `${(await staging.chat(this.#chat)).rosters.length} ${this.#copies.of(id).length} ${this.#answers}`;
    const awaited = waitsFor instanceof Gap && waitsFor.needs.find((each) => each !== id);
    if (awaited && copy.triedUnder === circumstances && !(await staging.find(awaited))) throw waitsFor;
    copy.triedUnder = circumstances;

    const described = mediaOf(await openErasableBody(parsed, body));
    const media = described && (await this.#waiting.media(copy, described));
    await admission.admit({ statement, signature, body, media }, this.#provenanceOf(copy));
  }

  #provenanceOf({ id, parsed, body, sender, early, held, lapsed }: Copy): Provenance {
    const backs = (other: Copy): boolean =>
      (!!other.early || !early) && (parsed.type !== 'roster' || body === '' || other.body === body);
    const after = (): Copy[] => this.#blocked.filter((each) => linksOf(each.parsed).includes(id));
    return {
      ...{ from: 'peer', sender, early, held, lapsed },
      via: this.#copies.of(id).flatMap((each) => (backs(each) ? each.sender : [])),
      lacks: (user, link) => !!this.#lacking.get(user)?.has(link),
      awaitedBy: (user) => after().some((each) => each.sender === user),
      // Only a statement whose signature holds gets as far as a gap.
      followers: () => after().flatMap((each) => (each.waitsFor instanceof Gap ? each.parsed.from.id : [])),
    };
  }

  async #commit({ staging, users }: Turn, settled: Settled): Promise<void> {
    const done = new Set(settled.keys());
    const placed: Copy[] = [];
    for (const id of new Set([...done].map((each) => each.id))) {
      const row = await staging.find(id);
      const copies = this.#copies.of(id);
      if (row && !row.lacking) for (const each of copies) done.add(each);
      if (!row?.lacking || row.early || row.held) continue;
      // Whoever passed it on may have left the body out, so its author is asked, and has the last word.
      const last =
        copies.some((each) => each.sender === row.from && done.has(each)) ||
        users.some((user) => user.local && user.id === row.from);
      const reminder = last
        ? undefined
        : copies.find((each) => each.placed ?? (done.has(each) && each.body === ''));
      for (const each of copies) if (each.placed) done.add(each);
      if (reminder && done.delete(reminder)) placed.push(reminder);
    }

    const also: Change[] = [];
    const unkept = this.#copies.all.filter((each) => !done.has(each) && !each.kept);
    for (const each of done) also.push(...(await this.#waiting.forget(each)));
    for (const each of unkept) also.push(await this.#waiting.keep(each));
    if (also.length > 0 || settled.size > 0) await this.#write(staging, also);

    for (const each of unkept) each.kept = true;
    for (const each of placed) each.placed = true;
    for (const each of done) this.#copies.delete(each);
    for (const [{ parsed }, refusal] of settled) {
      if (!refusal || refusal.code === 'replay') continue;
      const { code, message } = refusal;
      const rejection = { code, message, sender: parsed.from.name, receiver: parsed.to.name };
      await logRefusal(this.#core.store, rejection);
      this.#core.rejections.tell(rejection);
    }
  }

  async #write(staging: Turn['staging'], also: Change[]): Promise<void> {
    const chat = await staging.chat(this.#chat);
    // The first release did not note what a restore had lacked, and this may be it.
    if (!chat.lost) {
      if (await hasHoles(this.#core.store, await readChat(this.#core.store, chat.id)))
        staging.rearrange(chat.id);
      else staging.setChat({ ...chat, lost: [] });
    }
    await staging.commit({ also });
  }
}
