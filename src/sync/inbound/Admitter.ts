import type { Turn } from '../../core/admission/submission.ts';
import { hasHoles, readChat } from '../../core/stored/chats.ts';
import type { Core } from '../../core/stored/Core.ts';
import { siblingDevice } from '../../core/stored/deliveries.ts';
import { readNotes } from '../../core/stored/notes.ts';
import { logRefusal } from '../../core/stored/refusals.ts';
import { expected, type CountersignError, type ErrorCode } from '../../error.ts';
import { mediaOf, openErasableBody } from '../../messages/body.ts';
import { covers, type VersionVector } from '../../messages/chain.ts';
import type { Envelope } from '../../messages/statement.ts';
import { Gap, type Provenance } from '../../rules/placement.ts';
import type { Change } from '../../storage/Store.ts';
import { isOfStorage } from '../Post.ts';
import { awaitsMedia, type Copies, type Copy } from './Copies.ts';
import { asMirrored } from './mirroring.ts';
import type { Supplies } from './Supplies.ts';
import type { Waiting } from './Waiting.ts';

/** Refusals that something still to come may lift: an earlier statement, a chunk, a roster, a newer card or a restore. */
const FOR_NOW: readonly ErrorCode[] = [
  'gap',
  'media-missing',
  'unknown-sender',
  'wrong-key',
  'storage-damaged',
];

type Settled = Map<Copy, CountersignError | undefined>;

/** Hands what waits in one chat to the Server's admission check, in an order that it can accept. */
export class Admitter {
  readonly #core: Core;
  readonly #user: string;
  readonly #chat: string;
  readonly #copies: Copies;
  readonly #waiting: Waiting;
  readonly #supplies: Supplies;
  /** What the user has read on their other devices, if they have any. */
  #read: VersionVector | undefined;

  constructor(
    core: Core,
    user: string,
    chat: string,
    held: { copies: Copies; waiting: Waiting; supplies: Supplies },
  ) {
    this.#core = core;
    this.#user = user;
    this.#chat = chat;
    this.#copies = held.copies;
    this.#waiting = held.waiting;
    this.#supplies = held.supplies;
  }

  /** Admits all that can be, and keeps the rest, in one transaction. Gives those who sent what was admitted. */
  async admitAll(turn: Turn): Promise<Set<string>> {
    const senders = new Set<string>();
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
    return senders;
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
    const circumstances = `${(await staging.chat(this.#chat)).rosters.length} ${this.#copies.of(id).length} ${this.#supplies.changes}`;
    const awaited = waitsFor instanceof Gap && waitsFor.needs.find((each) => each !== id);
    if (awaited && copy.triedUnder === circumstances && !(await staging.find(awaited))) throw waitsFor;
    copy.triedUnder = circumstances;

    const described = mediaOf(await openErasableBody(parsed, body));
    const media = described && (await this.#waiting.media(copy, described));
    const coming = !this.#supplies.denies(parsed.from.id, copy.sender, copy);
    await this.#place(turn, copy, { statement, signature, body, media }, coming);
  }

  async #place({ admission, staging }: Turn, copy: Copy, envelope: Envelope, coming: boolean): Promise<void> {
    const { sender, parsed, arrived } = copy;
    const checked = await admission.check(envelope, { from: 'peer' });
    const known = this.#read && (parsed.from.id === this.#user || covers(this.#read, parsed));
    const mirrored =
      siblingDevice(sender) && (await asMirrored(staging, copy, (id) => this.#supplies.lacks(sender, id)));
    const provenance = {
      ...(mirrored || this.#provenanceOf(copy)),
      coming,
      ...(known && { knownTo: this.#user }),
    };
    await admission.append(checked, provenance, mirrored ? (arrived ?? null) : undefined);
  }

  #provenanceOf({ id, parsed, body, sender, early, held, lapsed }: Copy): Provenance {
    const backs = (other: Copy): boolean =>
      (!!other.early || !early) && (parsed.type !== 'roster' || body === '' || other.body === body);
    const after = (): Copy[] => this.#copies.followers(id);
    return {
      ...{ from: 'peer', sender, early, held, lapsed },
      via: this.#copies.of(id).flatMap((each) => (backs(each) ? each.sender : [])),
      lacks: (user, link) => this.#supplies.lacks(user, link),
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
      if (row?.coming && this.#supplies.denies(row.from, sender, copy))
        await staging.amend(id, { coming: undefined });
    }

    const also: Change[] = [];
    const unkept = this.#copies.all.filter((each) => !done.has(each) && !each.kept);
    for (const each of done) also.push(...(await this.#waiting.forget(each)));
    for (const each of unkept) also.push(await this.#waiting.keep(each));
    if (also.length > 0 || settled.size > 0 || admitted) await this.#write(staging, also);

    for (const each of unkept) each.kept = true;
    for (const each of done) this.#copies.delete(each);
    for (const [{ id, sender, parsed }, refusal] of settled) {
      if (!refusal || refusal.code === 'replay') continue;
      // A roster may only have come ahead of the one that gives its signer the right.
      this.#supplies.noteRefused(sender, id, {
        lasting: parsed.type !== 'roster' && refusal.code === 'not-a-member',
      });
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

async function refusalOf(attempt: Promise<unknown>): Promise<CountersignError | undefined> {
  const refusal = await attempt.then(() => undefined, expected);
  if (refusal && isOfStorage(refusal)) throw refusal;
  return refusal;
}
