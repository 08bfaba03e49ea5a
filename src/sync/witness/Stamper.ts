import { everyoneIn } from '../../core/reading/groups.ts';
import { allChats } from '../../core/stored/chats.ts';
import { readOffer, saveOffer, wishId } from '../../core/stored/witnessOffer.ts';
import { randomId } from '../../crypto/bytes.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { CountersignError } from '../../error.ts';
import { isGroupChat } from '../../messages/chain.ts';
import { createQueue, type Queue } from '../../queue.ts';
import { EntryRow, wellFormed } from '../../storage/schema.ts';
import type { Key, Touched } from '../../storage/Store.ts';
import type { Post } from '../Post.ts';
import { RelayRefusal, retryMsOf, unreachable } from '../relays/Connection.ts';
import type { Line } from '../relays/Line.ts';
import type { Session } from '../relays/Session.ts';
import { Alarm } from '../time/Alarm.ts';
import { Backoff } from '../time/Backoff.ts';
import { within } from '../time/within.ts';
import { Agenda, type Urgency } from './Agenda.ts';
import { askWitness, type Testimony } from './askWitness.ts';
import { stampChat } from './stampChat.ts';

/** A larger commit is taken to hold an answer, without looking. */
const MAX_LOOKED_AT = 100;
/** How often a stamp that someone waits for is tried, if the line drops or the relay asks for a short pause. */
const TRIES = 3;
const SHORT_PAUSE_MS = 10_000;
const TOO_FAST = ['rate-limited', 'too-many-stamps'];

/** Has one user's chats dated by their relay's witness. It works beside the mail, and takes none of its turns. */
export class Stamper {
  readonly #post: Post;
  readonly #home: Line;
  readonly #agenda = new Agenda();
  readonly #alarm: Alarm;
  readonly #retry: Backoff;
  readonly #queues = new Map<string, Queue>();
  readonly #unfinished = new Set<Promise<unknown>>();
  readonly #stopping = new AbortController();
  readonly #stopped = new Promise<undefined>((resolve) =>
    this.#stopping.signal.addEventListener('abort', () => resolve(undefined)),
  );
  /** The fingerprint of whoever signed the last token that each connection brought. */
  readonly #witnesses = new WeakMap<Session, string>();
  #working = false;

  constructor(post: Post, home: Line) {
    this.#post = post;
    this.#home = home;
    this.#alarm = new Alarm(post.clock, () => this.#plan());
    this.#retry = new Backoff(post.clock, 2000, 600_000, () => this.#plan());
  }

  /** Notes for every tab whether there is a witness. */
  async onWelcome(session: Session): Promise<void> {
    const { core, user } = this.#post;
    const relay = session.can('witness') ? session.address.url : undefined;
    if ((await readOffer(core, user))?.relay !== relay)
      await saveOffer(core, user, relay === undefined ? undefined : { v: 1, relay });
  }

  onOpen(): void {
    if (!this.#session) return;
    this.#aside(async () => {
      const { core, clock } = this.#post;
      for (const chat of await allChats(core.store)) this.#agenda.add(chat, 'routine', clock.now());
      this.#plan();
    });
  }

  onCommit({ chats = [], entries = [], deliveries = [] }: Touched): void {
    const prefix = wishId(this.#post.user);
    for (const id of deliveries.map(String))
      if (id.startsWith(prefix)) this.#aside(() => this.#grant(id, id.slice(prefix.length)));
    if (!this.#session || entries.length === 0) return;
    this.#aside(async () => {
      const answered = entries.length > MAX_LOOKED_AT ? chats : await this.#answeredIn(entries);
      for (const chat of chats.map(String))
        this.#agenda.noteNews(chat, answered.includes(chat) ? 'answer' : 'routine', this.#post.clock.now());
      this.#plan();
    });
  }

  /** Resolves once all that is in a chat has a token of the present witness. */
  witness(chat: string): Promise<void> {
    return this.#insist((session) =>
      this.#inTurn(chat, () =>
        stampChat(this.#post.core, chat, {
          ask: (hash) => this.#ask(session, hash, { chat }),
          signal: this.#stopping.signal,
          whole: { witness: this.#witnesses.get(session) },
        }),
      ),
    );
  }

  /** What is on its way ends when the line is closed. */
  async stop(): Promise<void> {
    this.#stopping.abort(unreachable());
    this.#alarm.clear();
    this.#retry.reset();
    await Promise.allSettled(this.#unfinished);
  }

  get #session(): Session | undefined {
    const { session } = this.#home;
    return session?.can('witness') && !this.#stopping.signal.aborted ? session : undefined;
  }

  #plan(): void {
    const now = this.#post.clock.now();
    const session = this.#session;
    const next = session && !this.#working && !this.#retry.isWaiting && this.#agenda.next(now);
    if (!next) return;
    if (next.at > now) return this.#alarm.set(next.at - now);
    this.#working = true;
    this.#aside(async () => {
      await this.#work(session, next);
      this.#working = false;
      this.#plan();
    });
  }

  async #work(session: Session, { chat, urgency }: { chat: string; urgency: Urgency }): Promise<void> {
    const { core, clock } = this.#post;
    const { signal } = this.#stopping;
    const ask = (hash: string): Promise<Testimony> => this.#ask(session, hash, { chat, urgency });
    this.#agenda.remove(chat);
    try {
      if (await this.#isWelcome(chat)) await this.#inTurn(chat, () => stampChat(core, chat, { ask, signal }));
    } catch (error) {
      this.#agenda.add(chat, urgency, clock.now());
      if (!signal.aborted) this.#retry.schedule(retryMsOf(error));
    }
  }

  async #ask(
    session: Session,
    hash: string,
    about?: { chat: string; urgency?: Urgency },
  ): Promise<Testimony> {
    const { core, user, clock } = this.#post;
    if (about) this.#agenda.noteRequest(about.chat, about.urgency, clock.now());
    const testimony = await askWitness(session, clock, hash);
    const { fingerprint, certificate } = testimony;
    const offer = await readOffer(core, user);
    if (offer && offer.certificate !== certificate) await saveOffer(core, user, { ...offer, certificate });
    this.#witnesses.set(session, fingerprint);
    this.#retry.reset();
    this.#plan();
    return testimony;
  }

  /** Someone is waiting, so neither the pace nor an earlier failure holds it back. */
  #insist(work: (session: Session) => Promise<unknown>): Promise<void> {
    const attempt = async (tries: number): Promise<void> => {
      const session = await this.#reach();
      if (!session.can('witness'))
        throw new CountersignError('no-witness', 'This relay has no witness. Its operator can give it one.');
      try {
        await work(session);
      } catch (error) {
        const refusal = error instanceof RelayRefusal ? error : undefined;
        const pauseMs = refusal && TOO_FAST.includes(refusal.refusal.code) ? retryMsOf(error) : Infinity;
        const dropped = session.connection.isClosed;
        if (tries > 1 && (dropped || pauseMs <= SHORT_PAUSE_MS)) {
          await within(this.#post.clock, dropped ? 100 : pauseMs, this.#stopped);
          return attempt(tries - 1);
        }
        if (!refusal) throw error;
        const message = `The relay’s witness gave no timestamp. ${refusal.message}`;
        throw new CountersignError('witness-failed', message, { cause: error });
      }
    };
    return this.#tracked(attempt(TRIES));
  }

  /** Twice, since a sign-in may only lead to another with a newer card. */
  async #reach(): Promise<Session> {
    for (let tries = 0; tries < 2 && !this.#home.session; tries++) {
      const reached = new Promise((resolve) =>
        this.#post.turns.run(async () => {
          this.#home.retryNow();
          resolve(await this.#home.reach());
        }),
      );
      await Promise.race([reached, this.#stopped]);
    }
    this.#stopping.signal.throwIfAborted();
    if (!this.#home.session) throw unreachable();
    return this.#home.session;
  }

  async #grant(wish: string, chat: string): Promise<void> {
    const { store } = this.#post.core;
    if (!(await store.get('deliveries', wish))) return;
    const identify = async (session: Session): Promise<unknown> =>
      this.#witnesses.get(session) ?? this.#ask(session, await sha256(randomId()));
    await (chat ? this.witness(chat) : this.#insist(identify)).catch(() => undefined);
    await store.write([{ table: 'deliveries', delete: wish }]);
  }

  async #answeredIn(orders: readonly Key[]): Promise<Key[]> {
    const rows = await Promise.all(orders.map((order) => this.#post.core.store.get('entries', order)));
    return rows
      .flatMap((row) => wellFormed(EntryRow, row) ?? [])
      .flatMap(({ chat, statement }) => (statement.includes('"type":"answer"') ? chat : []));
  }

  /** Whether it is the user's own chat, and not with someone whom they have blocked or not accepted. */
  async #isWelcome(chat: string): Promise<boolean> {
    const { core, user } = this.#post;
    const people = await everyoneIn(core, chat);
    if (!people.includes(user) || isGroupChat(chat)) return people.includes(user);
    const other = await core.directory.row(people.find((id) => id !== user) ?? user).catch(() => undefined);
    const relation = other && (await core.directory.row(user)).contacts[other.id];
    return relation ? relation === 'accepted' : !!other?.local;
  }

  #inTurn(chat: string, work: () => Promise<void>): Promise<void> {
    const queue = this.#queues.get(chat) ?? createQueue();
    this.#queues.set(chat, queue);
    return queue(work);
  }

  /** Only the store can fail here. The mail meets that too, and the next connection looks at every chat again. */
  #aside(work: () => Promise<void>): void {
    if (!this.#stopping.signal.aborted) this.#tracked(work()).catch(() => undefined);
  }

  #tracked(work: Promise<void>): Promise<void> {
    this.#unfinished.add(work);
    return work.finally(() => this.#unfinished.delete(work));
  }
}
