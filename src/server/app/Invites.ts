import type { RelayAddress } from '../../core/identity/relaySecrets.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Card } from '../../sync/card.ts';
import { inviteHash, makeInvite, parseInvite, type Invite } from '../../sync/inviteLink.ts';
import type { Server } from '../Server.ts';
import { openSocket } from './openSocket.ts';
/** @internal */
export interface OpenedInvite {
  invite: Invite;
  card: Card;
}

/** @internal Invite links. A link is given by its part from the `#` on. */
export class Invites {
  readonly #core: Core;

  constructor(server: Server) {
    this.#core = server[CORE];
  }

  /** With `renew`, earlier links no longer connect by themselves, and arrive as requests. */
  async make(user: string, relay: RelayAddress, options?: { renew: boolean }): Promise<string> {
    return inviteHash(await makeInvite(this.#core, user, relay, options));
  }

  /** Finds the link in a text, or throws. */
  findIn(text: string): string {
    return inviteHash(parseInvite(text));
  }

  /** Fetches the inviter's card and checks it against the link. Nothing is stored. */
  async open(link: string): Promise<OpenedInvite> {
    const invite = parseInvite(link);
    const { fetchCard } = await import('../../sync/invites.ts');
    return { invite, card: await fetchCard(invite, openSocket) };
  }

  /** `own` is the relay that the user is on, if any. */
  async accept(user: string, { invite, card }: OpenedInvite, own: RelayAddress | undefined): Promise<void> {
    await (await import('../../sync/invites.ts')).acceptInvite(this.#core, user, invite, card, own);
  }
}
