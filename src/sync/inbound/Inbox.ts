import { takeTurn, type Turn } from '../../core/admission/submission.ts';
import { hasHoles, readChat } from '../../core/stored/chats.ts';
import type { Core } from '../../core/stored/Core.ts';
import { readComing } from '../../core/stored/coming.ts';
import { siblingDevice } from '../../core/stored/deliveries.ts';
import { awaitsBody, findEntry } from '../../core/stored/entries.ts';
import { readNotes } from '../../core/stored/notes.ts';
import { logRefusal } from '../../core/stored/refusals.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { expected, type CountersignError, type ErrorCode } from '../../error.ts';
import { mediaOf, openErasableBody } from '../../messages/body.ts';
import { covers, linksOf, type VersionVector } from '../../messages/chain.ts';
import type { Envelope } from '../../messages/statement.ts';
import type { Signed } from '../../rules/history.ts';
import { Gap, type Provenance } from '../../rules/placement.ts';
import type { Change } from '../../storage/Store.ts';
import type { Card } from '../card.ts';
import { isOfStorage } from '../Post.ts';
import { Copies, type Copy } from './Copies.ts';
import { CHUNK_BYTES, MAX_NEEDS, type Header, type PacketEntry } from '../packet.ts';
import { asMirrored } from './mirroring.ts';
import { orphansOf } from './orphans.ts';
import { Waiting } from './Waiting.ts';

/** Refusals that something still to come may lift: an earlier statement, a chunk, a roster, a newer card or a restore. */
const FOR_NOW: readonly ErrorCode[] = [
  'gap',
  'media-missing',
  'unknown-sender',
  'wrong-key',
  'storage-damaged',
];

const MAX_REFUSED = 2000;

type Settled = Map<Copy, CountersignError | undefined>;

/** Hands what arrives for one chat to the Server's admission check, in an order that it can accept. */
export class Inbox {
  readonly #core: Core;
  readonly #user: string;
  readonly #chat: string;
  readonly waiting: Waiting;
  readonly #copies: Copies;
  /** By peer: what they said last that they cannot supply. */
  readonly #lacking = new Map<string, Set<string>>();
  /** Senders and ids of the copies that were refused. Sending one again is no news, and as good as lacking it. */
  readonly #refused = new Set<string>();
  #answers = 0;
  /** What has its place here without its body, as of the last drain. */
  #coming: Signed[] = [];
  /** What the user has read on their other devices, if they have any. */
  #read: VersionVector | undefined;

  private constructor(core: Core, user: string, chat: string) {
    this.#core = core;
    this.#user = user;
    this.#chat = chat;
    this.waiting = new Waiting(core, user, chat);
    this.#copies = new Copies(chat);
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
    return this.downloads.filter(({ id, overdue }) => !overdue && this.#followers(id).length > 0);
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
    if (lacks && String(lacks) !== String([...(this.#lacking.get(from) ?? [])])) this.#answers++;
    if (lacks) this.#lacking.set(from, new Set(lacks));
    let brought = false;
    for (const entry of entries) {
      const id = await sha256(entry.statement);
      const row = await findEntry(this.#core.store, id);
      const supplies =
        row &&
        (entry.body === '' ? row.coming && this.#denies(row.from, from, entry) : awaitsBody(row, true));
      const useful = !row || !!supplies || (entry.body !== '' && this.#copies.of(id).length > 0);
      const isNew = useful && this.#copies.add({ ...entry, id, via: [from] }, false);
      brought ||= isNew && !this.#refused.has(from + id);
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

  /** Admits all that can be, and keeps the rest, in one transaction. Gives those who sent what was admitted. */
  async drain(): Promise<Set<string>> {
    const senders = new Set<string>();
    if (this.#copies.all.length > 0) await takeTurn(this.#core, (turn) => this.#admitAll(turn, senders));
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

  #followers(id: string): Copy[] {
    return this.#copies.all.filter((each) => linksOf(each.parsed).includes(id));
  }

  /** Another's copy that waits may never be admitted, so it only spares asking a bystander for media. */
  #isComing(id: string, peer: string): boolean {
    const isBystander = (): boolean => !this.#copies.all.some(({ sender }) => sender === peer);
    return this.#copies.of(id).some((each) => each.sender === peer || (awaitsMedia(each) && isBystander()));
  }

  async #admitAll(turn: Turn, senders: Set<string>): Promise<void> {
    const settled: Settled = new Map();
    this.#read = (await readNotes(this.#core, this.#user, this.#chat))?.read;
    for (let more = true; more;) {
      more = false;
      for (const each of this.#copies.all.filter((copy) => !settled.has(copy))) {
        each.waitsFor = await refusalOf(this.#admit(turn, each));
        const done = !each.waitsFor || !FOR_NOW.includes(each.waitsFor.code);
        if (done) settled.set(each, each.waitsFor);
        if (!done && !(await this.#admitAhead(turn, each))) continue;
        more = true;
        if (!done || !each.waitsFor || each.waitsFor.code === 'replay') senders.add(each.sender);
      }
    }
    await this.#commit(turn, settled, senders.size > 0);
  }

  /** Gives a statement its place before its media has come, so that what follows it can be shown. */
  async #admitAhead(turn: Turn, copy: Copy): Promise<boolean> {
    if (!copy.overdue || !awaitsMedia(copy) || (await turn.staging.find(copy.id))) return false;
    const { statement, signature } = copy;
    const refusal = await refusalOf(this.#place(turn, copy, { statement, signature, body: '' }, true));
    if (refusal instanceof Gap) copy.waitsFor = refusal;
    return !refusal;
  }

  async #admit(turn: Turn, copy: Copy): Promise<void> {
    const { staging } = turn;
    const { id, parsed, statement, signature, body, waitsFor } = copy;
    // Spares checking signatures and joining chunks again and again for what is plainly not next.
    const circumstances = `${(await staging.chat(this.#chat)).rosters.length} ${this.#copies.of(id).length} ${this.#answers}`;
    const awaited = waitsFor instanceof Gap && waitsFor.needs.find((each) => each !== id);
    if (awaited && copy.triedUnder === circumstances && !(await staging.find(awaited))) throw waitsFor;
    copy.triedUnder = circumstances;

    const described = mediaOf(await openErasableBody(parsed, body));
    const media = described && (await this.waiting.media(copy, described));
    const coming = !this.#denies(parsed.from.id, copy.sender, copy);
    await this.#place(turn, copy, { statement, signature, body, media }, coming);
  }

  async #place({ admission, staging }: Turn, copy: Copy, envelope: Envelope, coming: boolean): Promise<void> {
    const { sender, parsed, arrived } = copy;
    const checked = await admission.check(envelope, { from: 'peer' });
    const known = this.#read && (parsed.from.id === this.#user || covers(this.#read, parsed));
    const mirrored =
      siblingDevice(sender) && (await asMirrored(staging, copy, (id) => this.#cannotSupply(sender, id)));
    const provenance = {
      ...(mirrored || this.#provenanceOf(copy)),
      coming,
      ...(known && { knownTo: this.#user }),
    };
    await admission.append(checked, provenance, mirrored ? (arrived ?? null) : undefined);
  }

  /** Whether a copy with no body ends the wait for one. Its author has the last word, and for the user's own, anyone. */
  #denies(author: string, sender: string, { coming }: PacketEntry): boolean {
    return !coming && (author === sender || author === this.#user || !!siblingDevice(sender));
  }

  #cannotSupply(peer: string, id: string): boolean {
    return !!this.#lacking.get(peer)?.has(id) || this.#refused.has(peer + id);
  }

  #provenanceOf({ id, parsed, body, sender, early, held, lapsed }: Copy): Provenance {
    const backs = (other: Copy): boolean =>
      (!!other.early || !early) && (parsed.type !== 'roster' || body === '' || other.body === body);
    const after = (): Copy[] => this.#followers(id);
    return {
      ...{ from: 'peer', sender, early, held, lapsed },
      via: this.#copies.of(id).flatMap((each) => (backs(each) ? each.sender : [])),
      lacks: (user, link) => this.#cannotSupply(user, link),
      awaitedBy: (user) => after().some((each) => each.sender === user),
      // Only a statement whose signature holds gets as far as a gap.
      followers: () => after().flatMap((each) => (each.waitsFor instanceof Gap ? each.parsed.from.id : [])),
    };
  }

  async #commit({ staging }: Turn, settled: Settled, admitted: boolean): Promise<void> {
    const done = new Set(settled.keys());
    for (const copy of settled.keys()) {
      const { id, sender } = copy;
      const row = await staging.find(id);
      if (row && !row.lacking) for (const each of this.#copies.of(id)) done.add(each);
      if (row?.coming && this.#denies(row.from, sender, copy)) await staging.amend(id, { coming: undefined });
    }

    const also: Change[] = [];
    const unkept = this.#copies.all.filter((each) => !done.has(each) && !each.kept);
    for (const each of done) also.push(...(await this.waiting.forget(each)));
    for (const each of unkept) also.push(await this.waiting.keep(each));
    if (also.length > 0 || settled.size > 0 || admitted) await this.#write(staging, also);

    for (const each of unkept) each.kept = true;
    for (const each of done) this.#copies.delete(each);
    for (const [{ id, sender, parsed }, refusal] of settled) {
      if (!refusal || refusal.code === 'replay') continue;
      if (this.#refused.size >= MAX_REFUSED) this.#refused.clear();
      if (!this.#refused.has(sender + id)) this.#answers++;
      this.#refused.add(sender + id);
      const { code, message } = refusal;
      const rejection = { code, message, sender: parsed.from.name, receiver: parsed.to.name };
      await logRefusal(this.#core.store, rejection);
      this.#core.rejections.tell(rejection);
    }
  }

  async #write(staging: Turn['staging'], also: Change[]): Promise<void> {
    const before = await staging.chat(this.#chat);
    const rows = await Promise.all((before.coming ?? []).map((id) => staging.find(id)));
    const coming = rows.flatMap((row) => (row?.coming ? row.id : []));
    const chat = { ...before, coming: coming.length > 0 ? coming : undefined };
    staging.setChat(chat);
    // The first release did not note what a restore had lacked, and this may be it.
    if (!chat.lost) {
      if (await hasHoles(this.#core.store, await readChat(this.#core.store, chat.id)))
        staging.rearrange(chat.id);
      else staging.setChat({ ...chat, lost: [] });
    }
    await staging.commit({ also });
  }
}

const awaitsMedia = ({ waitsFor }: Copy): boolean => waitsFor?.code === 'media-missing';

async function refusalOf(attempt: Promise<unknown>): Promise<CountersignError | undefined> {
  const refusal = await attempt.then(() => undefined, expected);
  if (refusal && isOfStorage(refusal)) throw refusal;
  return refusal;
}
