import { takeTurn } from '../../core/admission/submission.ts';
import { readChat } from '../../core/stored/chats.ts';
import type { Core } from '../../core/stored/Core.ts';
import { readComing } from '../../core/stored/coming.ts';
import { awaitsBody, findEntry } from '../../core/stored/entries.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { mediaOf, openErasableBody } from '../../messages/body.ts';
import type { Signed } from '../../rules/history.ts';
import { Gap } from '../../rules/placement.ts';
import type { Card } from '../card.ts';
import { CHUNK_BYTES, MAX_NEEDS, type Header, type PacketEntry } from '../packet.ts';
import { Admitter } from './Admitter.ts';
import { awaitsMedia, Copies, type Copy } from './Copies.ts';
import { orphansOf } from './orphans.ts';
import { Supplies } from './Supplies.ts';
import { Waiting } from './Waiting.ts';

/** What has arrived for one chat and is not yet admitted, and what that still needs. */
export class Inbox {
  readonly waiting: Waiting;
  readonly #core: Core;
  readonly #chat: string;
  readonly #copies: Copies;
  readonly #supplies: Supplies;
  readonly #admitter: Admitter;
  /** What has its place here without its body, as of the last drain. */
  #coming: Signed[] = [];

  private constructor(core: Core, user: string, chat: string) {
    this.#core = core;
    this.#chat = chat;
    const waiting = (this.waiting = new Waiting(core, user, chat));
    const copies = (this.#copies = new Copies(chat));
    const supplies = (this.#supplies = new Supplies(user));
    this.#admitter = new Admitter(core, user, chat, { copies, waiting, supplies });
  }

  static async open(core: Core, user: string, chat: string): Promise<Inbox> {
    const inbox = new Inbox(core, user, chat);
    for (const arrival of await inbox.waiting.arrivals()) inbox.#copies.add(arrival, true);
    return inbox;
  }

  /** The people to ask again, because something of theirs waits for more than media that is on its way. */
  get senders(): string[] {
    const stuck = new Set(
      this.#copies.all.flatMap((each) =>
        each.waitsFor instanceof Gap || awaitsMedia(each) ? [] : each.sender,
      ),
    );
    return [...new Set(this.#copies.all.map(({ sender }) => sender))].filter(
      (sender) => stuck.has(sender) || this.#missing(sender, (each) => each.sender === sender).length > 0,
    );
  }

  /** The copies that lack only their media. */
  get downloads(): Copy[] {
    return this.#copies.all.filter(awaitsMedia);
  }

  /** Those among them that hold something else up, and have not yet been given their time. */
  get obstacles(): Copy[] {
    return this.downloads.filter(({ id, overdue }) => !overdue && this.#copies.followers(id).length > 0);
  }

  /** The copies whose author's keys are missing, or too old to check them. */
  get unverifiable(): Copy[] {
    return this.#copies.all.filter(
      ({ waitsFor }) => waitsFor?.code === 'unknown-sender' || waitsFor?.code === 'wrong-key',
    );
  }

  /** The statements that something waits for and that have not come. What is this peer's own comes first. */
  needs(peer: string): string[] {
    const bodies = this.#unsupplied.toSorted(
      (a, b) => Number(b.statement.from.id === peer) - Number(a.statement.from.id === peer),
    );
    const own = this.#missing(peer, ({ sender }) => sender === peer);
    const media = this.#unconfirmable.filter(({ sender }) => sender === peer);
    const ids = [...own, ...[...bodies, ...media].map(({ id }) => id), ...this.#missing(peer, () => true)];
    return [...new Set(ids)].slice(0, MAX_NEEDS);
  }

  /** Those to ask for the bodies and media that nobody is bringing. */
  get owingBodies(): string[] {
    const authors = this.#unsupplied.map(({ statement }) => statement.from.id);
    return [...new Set([...authors, ...this.#unconfirmable.map(({ sender }) => sender)])];
  }

  /** What to ask of a peer, and how much of their media need not come again. */
  async wishes(peer: string): Promise<Pick<Header, 'needs' | 'needsKeys' | 'partial'>> {
    const theirs = ({ sender }: Copy): boolean => sender === peer;
    const coming = this.downloads.filter(theirs).slice(0, 20);
    const chunks = coming.map(async (each) => [each.id, await this.waiting.leadingChunks(each)] as const);
    const needsKeys = this.unverifiable
      .filter(theirs)
      .slice(0, 5)
      .map(({ id }) => id);
    return { needs: this.needs(peer), needsKeys, partial: Object.fromEntries(await Promise.all(chunks)) };
  }

  /** Says whether the packet brought anything new. */
  async take(
    { from, chunk, lacks }: Header,
    entries: readonly PacketEntry[],
    bytes: Uint8Array,
  ): Promise<boolean> {
    if (lacks) this.#supplies.noteLacking(from, lacks);
    let brought = false;
    for (const entry of entries) {
      const id = await sha256(entry.statement);
      const row = await findEntry(this.#core.store, id);
      const supplies =
        row &&
        (entry.body === ''
          ? row.coming && this.#supplies.denies(row.from, from, entry)
          : awaitsBody(row, true));
      const useful = !row || !!supplies || (entry.body !== '' && this.#copies.of(id).length > 0);
      const isNew = useful && this.#copies.add({ ...entry, id, via: [from] }, false);
      brought ||= isNew && !this.#supplies.wasRefused(from, id);
    }
    const owner = chunk && (await this.withMedia(chunk.id, from));
    if (!owner || chunk.index * CHUNK_BYTES >= owner.size) return brought;
    await this.waiting.keepChunk(owner.copy, chunk.index, bytes);
    return true;
  }

  /** Only a statement that is waiting gives media a right to room here, and says how much. */
  async withMedia(id: string, from: string): Promise<{ copy: Copy; size: number } | undefined> {
    const copy = this.#copies.of(id).find(({ sender }) => sender === from);
    const size = copy && mediaOf(await openErasableBody(copy.parsed, copy.body).catch(() => undefined))?.size;
    return copy && size ? { copy, size } : undefined;
  }

  /** Admits all that can be. Gives those who sent what was admitted. */
  async drain(): Promise<Set<string>> {
    const senders =
      this.#copies.all.length > 0
        ? await takeTurn(this.#core, (turn) => this.#admitter.admitAll(turn))
        : new Set<string>();
    this.#coming = await readComing(this.#core.store, await readChat(this.#core.store, this.#chat));
    return senders;
  }

  from(isSender: (peer: string) => boolean): Copy[] {
    return this.#copies.all.filter(({ sender }) => isSender(sender));
  }

  orphansOf(author: Card): Copy[] {
    return orphansOf(author, this.#copies.all);
  }

  /** Drops these, and what is furthest from its turn. It is asked for again if that comes. */
  async trim(also: readonly Copy[] = []): Promise<void> {
    for (const each of [...also, ...this.#copies.excess]) {
      await this.#core.store.write(await this.waiting.forget(each));
      this.#copies.delete(each);
    }
  }

  get #unsupplied(): Signed[] {
    return this.#coming.filter(({ id }) => this.#copies.of(id).length === 0);
  }

  /** Only an author goes on until their media is confirmed. Anyone else sends it once, and it may be lost. */
  get #unconfirmable(): Copy[] {
    return this.downloads.filter(({ claim, sender, parsed }) => !claim && sender !== parsed.from.id);
  }

  #missing(peer: string, among: (copy: Copy) => boolean): string[] {
    return this.#copies.all
      .filter(among)
      .flatMap(({ id, waitsFor }) =>
        waitsFor instanceof Gap
          ? waitsFor.needs.filter((each) => each === id || !this.#isComing(each, peer))
          : [],
      );
  }

  /** Another's copy that waits may never be admitted, so it only spares asking a bystander for media. */
  #isComing(id: string, peer: string): boolean {
    const isBystander = (): boolean => !this.#copies.all.some(({ sender }) => sender === peer);
    return this.#copies.of(id).some((each) => each.sender === peer || (awaitsMedia(each) && isBystander()));
  }
}
