import { readRelaySecrets, updateRelaySecrets, type RelayAddress } from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import { CountersignError } from '../../error.ts';
import type { Party } from '../../messages/statement.ts';
import { createQueue } from '../../queue.ts';
import { inviteHash, makeInvite, parseInvite } from '../../sync/inviteLink.ts';
import { acceptInvite, fetchCard } from '../../sync/invites.ts';
import { openSocket } from '../../sync/relays/openSocket.ts';
import { cleanRelayUrl } from '../../sync/relayUrl.ts';
import type { Sync } from '../../sync/startSync.ts';
import { closed } from '../Calls.ts';
import { optionsIn, stringIn } from './arguments.ts';
import { findChat, type Found } from './finding.ts';
import { moved } from './openWayTo.ts';
import { keepConnected, signIn } from './signIn.ts';

/** How long hanging up waits for what is unsent. */
const FLUSH_MS = 5000;

/** One user's dealings with a relay, in the order in which they were asked for. */
export class RelayClient {
  readonly #core: Core;
  readonly #me: Party;
  readonly #inTurn = createQueue();
  readonly #closing = new AbortController();
  #current: { relay: RelayAddress; sync: Sync } | undefined;

  constructor(core: Core, me: Party) {
    this.#core = core;
    this.#me = me;
  }

  connect(url: unknown, options: unknown): Promise<void> {
    const { token } = optionsIn(options, ['token']);
    const relay = {
      url: cleanRelayUrl(url instanceof URL ? url.href : stringIn(url, 'url')),
      token: token === undefined ? undefined : stringIn(token, 'token'),
    };
    return this.#inTurn(() => this.#connect(relay));
  }

  disconnect(): Promise<void> {
    return this.#inTurn(() => this.#disconnect());
  }

  invite(): Promise<string> {
    const [core, { id }] = [this.#core, this.#me];
    return this.#inTurn(async () => {
      const { relay } = this.#current ?? (await readRelaySecrets(core, await core.directory.row(id)));
      if (!relay?.url)
        throw new CountersignError('bad-relay', 'An invite names a relay. Connect to one first.');
      return relay.url + inviteHash(await makeInvite(core, id, relay));
    });
  }

  accept(link: unknown): Promise<Found> {
    const invite = parseInvite(stringIn(link, 'link'));
    const [core, me] = [this.#core, this.#me];
    return this.#inTurn(async () => {
      if (invite.id === me.id) throw new CountersignError('bad-invite', 'This is the user’s own invite.');
      if ((await core.directory.rows()).some(({ id, local }) => local && id === invite.id))
        return findChat(core, me, invite.id);
      const card = await fetchCard(invite, openSocket, this.#closing.signal);
      const { relay: chosen } =
        this.#current ?? (await readRelaySecrets(core, await core.directory.row(me.id)));
      const own = chosen?.url && (this.#current ?? chosen.url !== invite.relay.url) ? chosen : invite.relay;
      if (!this.#current) await this.#connect(own);
      await acceptInvite(core, me.id, invite, card, own);
      return findChat(core, me, card.id);
    });
  }

  /** Whatever still waits for the relay's first word is given up. */
  close(): Promise<void> {
    this.#closing.abort(closed());
    return this.disconnect();
  }

  async #connect(relay: RelayAddress): Promise<void> {
    const [core, me, { signal }] = [this.#core, this.#me, this.#closing];
    const row = await core.directory.row(me.id);
    if (row.moved !== undefined) throw moved(me.name);
    await core.directory.signingKey(await core.directory.identity(row));
    const former = this.#current?.relay;
    await this.#disconnect();
    try {
      this.#current = { relay, sync: await signIn(core, me, relay, signal) };
    } catch (error) {
      if (former && !signal.aborted) this.#current = { relay: former, sync: keepConnected(core, me, former) };
      throw error;
    }
    // For invites after a restart, and so that a backup restored in the app finds its relay.
    await updateRelaySecrets(core, me.id, () => ({ relay }));
  }

  async #disconnect(): Promise<void> {
    const sync = this.#current?.sync;
    this.#current = undefined;
    if (!sync) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    await Promise.race([sync.flush(), new Promise((resolve) => (timer = setTimeout(resolve, FLUSH_MS)))]);
    clearTimeout(timer);
    await sync.stop();
  }
}
