import { readChat, type Chat } from '../core/stored/chats.ts';
import type { Core } from '../core/stored/Core.ts';
import { deliveriesPrefix, readProgress, saveProgress, type Progress } from '../core/stored/deliveries.ts';
import { loadMedia, mediaFault } from '../core/stored/media.ts';
import { sha256 } from '../crypto/sha256.ts';
import { mediaOf } from '../messages/body.ts';
import { covers, furthest, isGroupChat, type VersionVector } from '../messages/chain.ts';
import { backlogStart, lacksAnything, nextBatch, type Batch, type Lack } from './backlog.ts';
import { Backoff } from './Backoff.ts';
import { boundsOf, type Bounds } from './bounds.ts';
import type { Card } from './card.ts';
import type { Groups } from './Groups.ts';
import { CHUNK_BYTES, type Header } from './packet.ts';
import { historyFor, requestedBatch } from './requests.ts';

/** One user's chat with one person on another device. */
export interface Channel {
  me: string;
  peer: string;
  chat: string;
}

/** A packet's own part. The station adds who it is from and for. */
export interface Outgoing {
  parts: Pick<Header, 'reach' | 'entries' | 'chunk' | 'ask' | 'want' | 'history' | 'lacks'>;
  /** Whether to say which statements are needed here. */
  needing: boolean;
  bytes?: Uint8Array;
  /** Whether the receiver has yet to confirm the sender's card. */
  introduce: boolean;
  onStored: () => Promise<void>;
}

type Data = Partial<Pick<Outgoing, 'bytes' | 'onStored'>> & { parts: Partial<Header> };

interface Upload {
  id: string;
  bytes: Uint8Array;
  next: number;
  /** Absent if it was asked for by id, and so says nothing of how far the backlog has got. */
  position?: number;
}

/**
 * Decides what to send next in one channel. Nothing counts as arrived until the receiver has signed for it. While
 * anything is unconfirmed it keeps asking, and the receiver answers by saying what it wants again.
 */
export class Delivery {
  readonly channel: Channel;
  readonly #core: Core;
  readonly #groups: Groups;
  readonly #id: string;
  readonly #asking: Backoff;
  #progress: Progress | undefined;
  /** The position that has been gone through. Unknown until the backlog has been found. */
  #cursor: number | undefined;
  #upload: Upload | undefined;
  /** Leading chunks that need not be sent again, by statement. */
  #skip: Record<string, number> = {};
  /** The receiver asked, so other members' statements and those of earlier devices go too. */
  #wanted = false;
  /** What the receiver has asked for by id: statements, and the keys of statements. */
  #requested = { statements: new Set<string>(), keys: new Set<string>() };
  /** The receiver has just written, so they believe that they are in the chat. */
  #heard = false;
  /** The parting that they were last shown for that. Showing it again for each packet could go back and forth for ever. */
  #shown: string | undefined;
  #due = { confirm: false, ask: false, want: false, need: false };

  constructor(core: Core, groups: Groups, channel: Channel, onDue: () => void) {
    this.#core = core;
    this.#groups = groups;
    this.channel = channel;
    this.#id = deliveriesPrefix(channel.me, channel.chat) + channel.peer;
    this.#asking = new Backoff(3000, 3_600_000, () => {
      this.#due.ask = true;
      onDue();
    });
  }

  /** After a connection has ended, nothing is known of what was in flight. */
  restart(): void {
    this.#asking.reset();
    this.#cursor = this.#upload = this.#shown = undefined;
  }

  reply({ want }: { want: boolean }): void {
    this.#due.confirm = true;
    this.#due.want ||= want;
  }

  /** Has the next packet ask for the statements that are needed here, and no others. */
  need(): void {
    this.#due.need = true;
  }

  /** Takes in the receiver's signed word. An old or repeated one can only cause something to be sent again. */
  async confirm({
    reach,
    epoch,
    knows,
    want,
    needs,
    needsKeys,
    entries,
    partial = {},
  }: Header): Promise<void> {
    const before = await this.#read();
    if (epoch < before.epoch) return;
    // A new epoch may be a new device, restored from an older backup, which has less.
    const fresh = epoch > before.epoch;
    const next = {
      ...before,
      epoch,
      confirmed: furthest(fresh ? {} : before.confirmed, reach),
      knows: Math.max(knows, fresh ? 0 : before.knows),
    };
    if (JSON.stringify(next) !== JSON.stringify(before)) {
      await this.#save(next);
      this.#asking.reset();
    }
    this.#heard ||= entries.length > 0;
    if (needs ?? needsKeys) this.#requested = { statements: new Set(needs), keys: new Set(needsKeys) };
    if (want) this.#rewind(partial);
  }

  #rewind(partial: Record<string, number>): void {
    this.#wanted = true;
    this.#skip = partial;
    this.#cursor = this.#upload = undefined;
  }

  /** Nothing if there is nothing to say. `store` names the relay's data, and `epoch` is that of the receiver's card. */
  async next(card: Card, store: string, epoch = 0): Promise<Outgoing | undefined> {
    const chat = await readChat(this.#core.store, this.channel.chat);
    const progress = await this.#read();
    const introduce = progress.knows < card.epoch;
    const group = isGroupChat(chat.id) ? await this.#groups.of(chat) : undefined;
    const bounds = await boundsOf(this.#core, chat, group, this.channel, progress.confirmed);
    // Whoever lacks the roster that makes the two fellow members still has to be able to ask for it.
    if (!bounds) {
      const lacks = [...this.#requested.statements];
      this.#requested.statements.clear();
      return this.#packet({}, introduce, false, lacks.length > 0 ? { parts: { lacks } } : undefined);
    }
    if (bounds.period !== progress.stint) {
      // What was passed over during another period has yet to be gone through.
      await this.#save({ ...progress, stint: bounds.period, sent: 0, store: '', file: undefined });
      this.#cursor = this.#upload = undefined;
    }
    const parting = bounds.periods[bounds.period]?.end?.parting;
    if (
      this.#heard &&
      parting &&
      parting.id !== this.#shown &&
      !covers(progress.confirmed, parting.statement)
    ) {
      this.#shown = parting.id;
      this.#rewind({});
    }
    this.#heard = false;
    const has = furthest(progress.confirmed, bounds.floor);
    const chains = (prefix: string): VersionVector =>
      Object.fromEntries(Object.entries(bounds.ceiling).filter(([chain]) => chain.startsWith(prefix)));
    const lack = {
      has,
      owed: this.#wanted ? bounds.ceiling : { ...bounds.unaware, ...chains(`${card.id}/${card.device}`) },
    };

    if (this.#cursor === undefined) await this.#findBacklog(chat, lack, store, introduce);
    const data = await this.#nextData(chat, lack, bounds, store);
    if (!data) this.#wanted = false;
    // With a new card the receiver may be on a new device, which has less than they once confirmed.
    const unconfirmed =
      introduce ||
      progress.epoch < epoch ||
      bounds.behind ||
      lacksAnything({ has, owed: { ...bounds.unaware, ...chains(card.id), ...chains(this.channel.peer) } });
    if (!data && unconfirmed) this.#asking.schedule();
    return this.#packet(bounds.reach, introduce, unconfirmed, data);
  }

  #packet(reach: VersionVector, introduce: boolean, unconfirmed: boolean, data?: Data): Outgoing | undefined {
    // Asking goes behind the data, so that the receiver has seen all of that before it says what it wants.
    const due = { ...this.#due, ask: this.#due.ask && unconfirmed && !data };
    if (!data && !due.confirm && !due.ask && !due.want && !due.need) return undefined;

    this.#due = { confirm: false, want: false, need: false, ask: this.#due.ask && !!data };
    const parts = {
      reach,
      entries: [],
      ...data?.parts,
      ask: due.ask || undefined,
      want: due.want || undefined,
    };
    return {
      parts,
      bytes: data?.bytes,
      introduce,
      needing: due.need || due.want,
      onStored: data?.onStored ?? (() => Promise.resolve()),
    };
  }

  /** Goes on where the relay's store left off if that is still the same store, and else from what is confirmed. */
  async #findBacklog(chat: Chat, lack: Lack, store: string, introduce: boolean): Promise<void> {
    const { sent, file, store: earlierStore } = await this.#read();
    const resumes = !this.#wanted && store === earlierStore;
    if (resumes && file) this.#skip = { [file.id]: file.chunks };
    this.#cursor = resumes ? sent : await backlogStart(this.#core, chat, lack);
    if (this.#wanted) return;
    this.#due.ask = true;
    // A new contact, member or device starts by asking for all that it lacks.
    this.#due.want ||= introduce;
  }

  async #nextData(chat: Chat, lack: Lack, bounds: Bounds, store: string): Promise<Data | undefined> {
    const stored = async (changes: Partial<Progress>): Promise<void> => {
      const progress = await this.#read();
      const sent =
        store === progress.store ? Math.max(progress.sent, changes.sent ?? 0) : (changes.sent ?? 0);
      await this.#save({ ...progress, file: undefined, ...changes, sent, store });
    };

    if (this.#upload) {
      const { id, bytes: whole, position } = this.#upload;
      const index = this.#upload.next++;
      const bytes = whole.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
      const done = (index + 1) * CHUNK_BYTES >= whole.length;
      if (done) this.#upload = undefined;
      const onStored =
        position === undefined
          ? undefined
          : () => stored(done ? { sent: position } : { sent: position - 1, file: { id, chunks: index + 1 } });
      return { parts: { chunk: { id, index, sha256: await sha256(bytes) } }, bytes, onStored };
    }

    while (this.#cursor !== undefined && this.#cursor < chat.length) {
      const batch = await nextBatch(this.#core, chat, this.#cursor, lack, bounds);
      const { entries, last } = batch;
      this.#cursor = last;
      for (const { statement } of entries) this.#requested.statements.delete(await sha256(statement));
      const upload = await this.#beginUpload(batch, last);
      const file = upload && { id: upload.id, chunks: this.#skip[upload.id] ?? 0 };
      if (entries.length > 0)
        return {
          parts: { entries },
          onStored: () => stored(file ? { sent: last - 1, file } : { sent: last }),
        };
    }

    const { statements, keys } = this.#requested;
    for (const id of keys) {
      keys.delete(id);
      const history = await historyFor(this.#core, chat.id, id);
      if (history) return { parts: { history } };
    }
    if (statements.size === 0) return undefined;
    const batch = await requestedBatch(this.#core, chat.id, statements, bounds);
    await this.#beginUpload(batch);
    return { parts: { entries: batch.entries, lacks: batch.lacks } };
  }

  async #beginUpload(
    { entries, withMedia }: Omit<Batch, 'last'>,
    position?: number,
  ): Promise<Upload | undefined> {
    const media = mediaOf(withMedia?.content);
    if (!withMedia || !media) return undefined;
    const { id } = withMedia;
    const bytes = await loadMedia(this.#core, id, media).catch(mediaFault);
    if (bytes instanceof Error) {
      // Media that turns out to be damaged would be waited for without end.
      entries.push(...entries.splice(-1).map((entry) => ({ ...entry, body: '' })));
      return undefined;
    }
    const next = Math.min(this.#skip[id] ?? 0, Math.ceil(bytes.length / CHUNK_BYTES) - 1);
    return (this.#upload = { id, bytes, position, next });
  }

  async #read(): Promise<Progress> {
    return (this.#progress ??= await readProgress(this.#core, this.#id));
  }

  async #save(progress: Progress): Promise<void> {
    this.#progress = progress;
    await saveProgress(this.#core, this.#id, progress);
  }
}
