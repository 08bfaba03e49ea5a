import { inspect } from '../../core/reading/inspection.ts';
import { siblingDevice, type Progress } from '../../core/stored/deliveries.ts';
import { findEntry } from '../../core/stored/entries.ts';
import { loadMedia, mediaFault } from '../../core/stored/media.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { mediaOf, type Media } from '../../messages/body.ts';
import { chainOf } from '../../messages/chain.ts';
import type { Statement } from '../../messages/statement.ts';
import { takesParcels } from '../card.ts';
import { CHUNK_BYTES, type PacketEntry } from '../packet.ts';
import { PART_BYTES } from '../parcel.ts';
import type { Post } from '../Post.ts';
import type { Ledger } from './Ledger.ts';
import type { Data, Way } from './Way.ts';

/** Media that one channel has loaded serves all the others too. */
const loaded = new Map<string, WeakRef<Uint8Array>>();

interface Described {
  media: Media;
  statement: Statement;
}

/** The media that has to follow statements in one channel: as a parcel where both ends can, and else chunk by chunk. */
export class MediaQueue {
  readonly #post: Post;
  readonly #ledger: Ledger;
  readonly #onDue: () => void;
  /** What is being sent. Holding its bytes keeps them in `loaded`. */
  #head: { id: string; described: Described | PacketEntry | undefined; bytes?: Uint8Array } | undefined;
  #awaited: Promise<void> | undefined;

  constructor(post: Post, ledger: Ledger, onDue: () => void) {
    this.#post = post;
    this.#ledger = ledger;
    this.#onDue = onDue;
  }

  get isEmpty(): boolean {
    return !this.#ledger.progress.files?.length;
  }

  /** The queue with these too. `partial` is how many leading chunks the receiver has. */
  with(ids: readonly string[], partial: Readonly<Record<string, number>>): Progress['files'] {
    const { files = [] } = this.#ledger.progress;
    const added = ids.filter((id) => !files.some((file) => file.id === id));
    return orNone([...files, ...added.map((id) => ({ id, chunks: partial[id] ?? 0 }))]);
  }

  /** With `early`, only what must not be overtaken: small media, and any for a receiver who would wait for it anyway. */
  async next(way: Way, { early }: { early: boolean }): Promise<Data | undefined> {
    const files = this.#ledger.progress.files ?? [];
    const file = early && takesParcels(way.to) ? files.at(-1) : files[0];
    if (!file) return (this.#head = undefined);
    const { id } = file;
    const described = await this.#describe(id);
    const finish = (): Partial<Progress> => ({
      files: orNone(this.#ledger.progress.files?.filter((each) => each.id !== id)),
    });
    // Media that is erased or damaged would be waited for without end, so the statement goes again without its body.
    if (!described || !('media' in described))
      return { parts: { entries: described ? [described] : [] }, progress: finish };

    const large = described.media.size > PART_BYTES && takesParcels(way.to);
    if (early && large) return undefined;
    const offered = large && way.session.can('parcels') ? await this.#offer(way, id, described) : undefined;
    if (offered && 'claim' in offered)
      return { parts: { media: { id, ...offered.claim } }, progress: finish };
    if (offered) {
      if (this.#awaited !== offered.done) void (this.#awaited = offered.done).then(this.#onDue);
      return undefined;
    }

    const whole = await this.#load(id, described.media).catch(mediaFault);
    if (whole instanceof Error) return { parts: { entries: await this.#bodiless(id) }, progress: finish };
    const index = Math.min(file.chunks, Math.ceil(whole.length / CHUNK_BYTES) - 1);
    const bytes = whole.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
    const advance = (): Partial<Progress> => ({
      files: this.#ledger.progress.files?.map((each) => (each.id === id ? { id, chunks: index + 1 } : each)),
    });
    const progress = (index + 1) * CHUNK_BYTES >= whole.length ? finish : advance;
    return { parts: { chunk: { id, index, sha256: await sha256(bytes) } }, bytes, progress };
  }

  #offer(
    { session, uploads, snapshot }: Way,
    id: string,
    { media, statement }: Described,
  ): ReturnType<Way['uploads']['offer']> {
    const { me, peer, chat } = this.#ledger.ends;
    const members =
      statement.from.id === me ? snapshot.group?.current?.members.map((each) => each.id) : undefined;
    return uploads.offer(session, {
      ...{ name: id, chat, size: media.size, load: () => loadMedia(this.#post.core, id, media) },
      readers: [peer, ...(members ?? [])],
      // A confirmation says that a statement is whole only to its author, and to the user's own devices.
      until:
        statement.from.id === me || siblingDevice(peer) ? { [chainOf(statement)]: statement.seq } : undefined,
    });
  }

  async #describe(id: string): Promise<Described | PacketEntry | undefined> {
    const { core } = this.#post;
    // Erasing deletes the media's row.
    const stored = (await core.store.keys('media', { from: id, to: id })).length > 0;
    if (this.#head?.id === id && stored) return this.#head.described;
    const row = await findEntry(core.store, id);
    const { verified } = (row && (await inspect(core, [row]))[0]) ?? {};
    const media = mediaOf(verified?.content);
    const described =
      verified && media ? { media, statement: verified.statement } : (await this.#bodiless(id))[0];
    this.#head = { id, described };
    return described;
  }

  async #load(id: string, media: Media): Promise<Uint8Array> {
    const bytes = loaded.get(media.sha256)?.deref() ?? (await loadMedia(this.#post.core, id, media));
    for (const [hash, each] of loaded) if (!each.deref()) loaded.delete(hash);
    loaded.set(media.sha256, new WeakRef(bytes));
    if (this.#head) this.#head.bytes = bytes;
    return bytes;
  }

  async #bodiless(id: string): Promise<PacketEntry[]> {
    const row = await findEntry(this.#post.core.store, id);
    return row ? [{ statement: row.statement, signature: row.signature, body: '', coming: row.coming }] : [];
  }
}

const orNone = <T>(some: T[] | undefined): T[] | undefined => (some?.length ? some : undefined);
