import { lastPosition, readChat } from '../../core/stored/chats.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import { sealRow } from '../../core/stored/sealedRows.ts';
import { markedPosition, readMark } from '../../core/stored/stampMark.ts';
import { hasStamps, STAMP_ROWS, stampedChatOf } from '../../core/stored/stamps.ts';
import { offerId, readOffer, wishId, type WitnessOffer } from '../../core/stored/witnessOffer.ts';
import { EXPORT_WAIT_MS } from '../../messages/limits.ts';
import { systemClock } from '../../sync/time/Clock.ts';
import { within } from '../../sync/time/within.ts';
import type { Server } from '../Server.ts';
import type { Change } from './changes.ts';

/** @internal The witness of a user's relay, from any tab. */
export class Witnesses {
  readonly #core: Core;
  readonly #user: string;

  constructor(server: Server, user: string) {
    this.#core = server[CORE];
    this.#user = user;
  }

  /** Nothing unless this relay had a witness when the user last signed in. */
  async offerAt(relay: string | undefined): Promise<WitnessOffer | undefined> {
    const offer = await readOffer(this.#core, this.#user);
    return offer?.relay === relay ? offer : undefined;
  }

  offerChangedBy({ users, deliveries }: Change): boolean {
    return users || deliveries.includes(offerId(this.#user));
  }

  hasStamps(chat: string): Promise<boolean> {
    return hasStamps(this.#core, chat);
  }

  stampsChangedBy({ deliveries }: Change, chat: string): boolean {
    return deliveries.some((id) => stampedChatOf(id, [STAMP_ROWS.stamp]) === chat);
  }

  /** Brings the offer's certificate up to date, if the witness answers. */
  identify(): Promise<void> {
    return this.#wish(wishId(this.#user));
  }

  /** Tries for a few seconds at most, and says whether the chat is then dated up to that position. */
  async stamp(chat: string, upTo?: number): Promise<boolean> {
    const core = this.#core;
    const wanted = await lastPosition(core.store, chat, upTo);
    await this.#wish(wishId(this.#user, chat));
    const mark = await readMark(core, chat);
    const reached = mark?.witness && (await markedPosition(core, await readChat(core.store, chat), mark));
    return !!reached && reached >= wanted;
  }

  async #wish(id: string): Promise<void> {
    const { store } = this.#core;
    let stop = (): void => undefined;
    const tried = new Promise<true>((resolve, reject) => {
      stop = store.subscribe(({ deliveries }) => {
        if (deliveries?.includes(id)) store.get('deliveries', id).then((row) => row ?? resolve(true), reject);
      });
    });
    try {
      await store.write([await sealRow(this.#core, 'deliveries', id, '')]);
      if (!(await within(systemClock, EXPORT_WAIT_MS, tried)))
        await store.write([{ table: 'deliveries', delete: id }]);
    } finally {
      stop();
    }
  }
}
