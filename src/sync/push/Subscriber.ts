import type { Core } from '../../core/stored/Core.ts';
import { messageOf } from '../../error.ts';
import { createQueue } from '../../queue.ts';
import type { Request } from '../relays/Connection.ts';
import type { Session } from '../relays/Session.ts';
import { MAX_SILENCED, TAG_LENGTH, type Subscription, type Target } from './Subscription.ts';
import { tagOf } from './tag.ts';

export type PushState = { state: 'on' | 'off' | 'unsupported' } | { state: 'failed'; detail: string };

/** The browser's side of push. */
export interface PushSource {
  /** Where the relay with this address and VAPID key may push to. Nothing without the person's consent. */
  target: (relay: string, key: string) => Promise<Target | undefined>;
  /** Tells when that may have changed. Returns the way to stop. */
  watch: (listener: () => void) => () => void;
  onState: (user: string, state: PushState) => void;
}

/** Keeps what a user's own relay holds for their mailbox in step with their consent and their choices. */
export class Subscriber {
  readonly stop: () => void;
  readonly #core: Core;
  readonly #user: string;
  readonly #source: PushSource;
  // Not one of sync's turns, since no mail should wait for a browser that is slow to subscribe.
  readonly #inTurn = createQueue();
  #session: Session | undefined;
  #told: { session: Session; request: string } | undefined;
  #due = false;

  constructor({ core, user }: { core: Core; user: string }, source: PushSource) {
    this.#core = core;
    this.#user = user;
    this.#source = source;
    this.stop = source.watch(() => this.update());
  }

  /** Every session is told afresh, which renews the subscription, or ends one that another browser left. */
  onOpen(session: Session): void {
    this.#session = session;
    this.update();
  }

  update(): void {
    if (this.#due) return;
    this.#due = true;
    void this.#inTurn(async () => {
      this.#due = false;
      const session = this.#session;
      if (!session || session.connection.isClosed) return;
      const state = await this.#tell(session).catch((error: unknown) =>
        session.connection.isClosed ? undefined : ({ state: 'failed', detail: messageOf(error) } as const),
      );
      if (state) this.#source.onState(this.#user, state);
    });
  }

  async #tell(session: Session): Promise<PushState> {
    if (!session.can('push') || session.pushKey === undefined) return { state: 'unsupported' };
    const target = await this.#source.target(session.address.url, session.pushKey);
    const request: Request = target
      ? { t: 'subscribe', ...target, ...(await this.#choices()) }
      : { t: 'unsubscribe' };
    const told = { session, request: JSON.stringify(request) };
    if (this.#told?.session !== session || this.#told.request !== told.request) {
      // A request that fails may still have been carried out.
      this.#told = undefined;
      await session.start(request);
      this.#told = told;
    }
    return { state: target ? 'on' : 'off' };
  }

  async #choices(): Promise<Omit<Subscription, keyof Target>> {
    const { muted, contacts } = await this.#core.directory.row(this.#user);
    const blocked = Object.keys(contacts).filter((id) => contacts[id] === 'blocked');
    return {
      tag: await tagOf(this.#user),
      muted: await Promise.all(muted.slice(-MAX_SILENCED).map((chat) => tagOf(this.#user, chat))),
      blocked: blocked.slice(-MAX_SILENCED).map((id) => id.slice(0, TAG_LENGTH)),
    };
  }
}
