import { openJsonRow, sealRow } from '../../core/stored/sealedRows.ts';
import type { VersionVector } from '../../messages/chain.ts';
import { wellFormed } from '../../storage/schema.ts';
import { startingWith } from '../../storage/Store.ts';
import type { Claim } from '../packet.ts';
import { newClaim, partsOf, sealPart } from '../parcel.ts';
import { isOfStorage, type Post } from '../Post.ts';
import { RelayRefusal } from '../relays/Connection.ts';
import { paced } from '../relays/paced.ts';
import type { Session } from '../relays/Session.ts';
import { parcelsPrefix, Upload } from './Upload.ts';

/** Progress is noted this often, which is the most that a crash makes it upload again. */
const NOTED_PARTS = 10;
/** And this often on a slow line, for whoever watches it. */
const NOTED_MS = 1000;
/** After a refusal, this much time passes before the same is offered again. */
const REFUSED_MS = 600_000;

export interface Content extends Pick<Upload, 'name' | 'chat' | 'readers' | 'until'> {
  size: number;
  load: () => Promise<Uint8Array>;
}

/** The user's parcels. Each is uploaded once to each relay, whoever it is for, and goes on where it was cut off. */
export class Uploads {
  readonly #post: Post;
  readonly #uploads = new Map<string, Upload>();
  readonly #running = new Map<string, Promise<void>>();
  /** Files take turns on a line, so that the first arrives early and only one is in memory. */
  readonly #lastFile = new WeakMap<Session, Promise<void>>();
  readonly #refused = new Map<string, number>();
  readonly #lostBefore = new Set<string>();

  private constructor(post: Post) {
    this.#post = post;
  }

  static async open(post: Post): Promise<Uploads> {
    const uploads = new Uploads(post);
    for (const row of await post.core.store.list('deliveries', startingWith(uploads.#idOf()))) {
      const upload = wellFormed(Upload, await openJsonRow(post.core, 'deliveries', row));
      if (upload) uploads.#uploads.set(uploads.#idOf(upload), upload);
    }
    return uploads;
  }

  get isBusy(): boolean {
    return this.#running.size > 0;
  }

  /** The claim once all of it is there. Until then, what settles when it is worth asking again. Nothing if the relay has no room. */
  async offer(
    session: Session,
    content: Content,
    { urgent = false } = {},
  ): Promise<{ claim: Claim } | { done: Promise<void> } | undefined> {
    const { name, chat, until, size } = content;
    const [now, id] = [this.#post.clock.now(), this.#idOf({ name, store: session.store })];
    if (now < (this.#refused.get(id) ?? 0)) return undefined;
    const running = this.#running.get(id);
    if (running) return { done: running };
    const known = this.#uploads.get(id);
    // A receiver should have about as long to fetch it as to collect the envelope that names it.
    const usable = known && now - known.begun < session.keepsMs / 2;
    if (known && !usable) await this.#remove(known, session);
    const upload = usable
      ? known
      : { name, store: session.store, claim: newClaim(size), parts: 0, begun: now, chat, readers: [], until };
    const readers = [...new Set([...upload.readers, ...content.readers])];
    const kept = readers.length > upload.readers.length ? await this.#save({ ...upload, readers }) : upload;
    return kept.parts === partsOf(kept.claim)
      ? { claim: kept.claim }
      : { done: this.#start(session, kept, content, urgent) };
  }

  /** A receiver has not found these. What is lost twice goes another way, or it could be uploaded without end. */
  async forget(parcels: readonly string[]): Promise<void> {
    for (const [id, upload] of this.#uploads) {
      if (!parcels.includes(upload.claim.parcel) || this.#running.has(id)) continue;
      if (this.#lostBefore.has(id)) this.#refused.set(id, this.#post.clock.now() + REFUSED_MS);
      this.#lostBefore.add(id);
      await this.#remove(upload);
    }
  }

  /** Frees the relay of a chat's parcels that everyone has. */
  async sweep(
    chat: string,
    sessions: readonly Session[],
    has: (reader: string, until: VersionVector, ageMs: number) => Promise<boolean>,
  ): Promise<void> {
    for (const [id, upload] of this.#uploads) {
      const session = sessions.find(({ store }) => store === upload.store);
      if (upload.chat !== chat || this.#running.has(id)) continue;
      const { until, readers, begun } = upload;
      const ageMs = this.#post.clock.now() - begun;
      let needed = !until;
      for (const reader of readers) needed ||= !(await has(reader, until ?? {}, ageMs));
      if (!needed || ageMs > (session ?? sessions[0] ?? { keepsMs: Infinity }).keepsMs)
        await this.#remove(upload, session);
    }
  }

  #start(session: Session, upload: Upload, { load }: Content, urgent: boolean): Promise<void> {
    const { turns } = this.#post;
    const id = this.#idOf(upload);
    const before = urgent ? undefined : this.#lastFile.get(session);
    const done = new Promise<void>((resolve) => {
      void session.connection.closed.then(() => turns.ended && resolve());
      turns.run(async () => {
        try {
          if (before) await turns.away(before);
          await this.#upload(session, upload, await load());
        } catch (error) {
          if (isOfStorage(error)) throw error;
          if (session.connection.isClosed) return;
          this.#refused.set(id, this.#post.clock.now() + REFUSED_MS);
          if (!(error instanceof RelayRefusal) || error.refusal.code !== 'unavailable')
            await this.#remove(upload, session);
        } finally {
          this.#running.delete(id);
          resolve();
        }
      });
    });
    this.#running.set(id, done);
    if (!urgent) this.#lastFile.set(session, done);
    return done;
  }

  async #upload(session: Session, upload: Upload, bytes: Uint8Array): Promise<void> {
    const { claim } = upload;
    const range = { from: upload.parts, to: partsOf(claim) };
    let parts = upload.parts;
    let noted = this.#post.clock.now();
    try {
      for await (const [index] of paced(this.#post, session, range, async (next) => [
        { t: 'put', parcel: claim.parcel, index: next },
        await sealPart(claim, next, bytes),
      ])) {
        parts = index + 1;
        const now = this.#post.clock.now();
        if (parts % NOTED_PARTS !== 0 && now - noted < NOTED_MS) continue;
        noted = now;
        await this.#save({ ...upload, parts });
      }
    } finally {
      await this.#save({ ...upload, parts });
    }
  }

  async #save(upload: Upload): Promise<Upload> {
    const { core } = this.#post;
    await core.store.write([await sealRow(core, 'deliveries', this.#idOf(upload), JSON.stringify(upload))]);
    this.#uploads.set(this.#idOf(upload), upload);
    return upload;
  }

  /** If the relay does not hear of it, the parcel expires there. */
  async #remove(upload: Upload, session?: Session): Promise<void> {
    await this.#post.core.store.write([{ table: 'deliveries', delete: this.#idOf(upload) }]);
    this.#uploads.delete(this.#idOf(upload));
    session?.start({ t: 'drop', parcel: upload.claim.parcel }).catch(() => undefined);
  }

  #idOf(upload?: Pick<Upload, 'name' | 'store'>): string {
    return `${parcelsPrefix(this.#post.user)}${upload ? `${upload.name}/${upload.store}` : ''}`;
  }
}
