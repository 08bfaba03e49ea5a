import { secretsOf, updateRelaySecrets, type RelayAddress } from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import { CountersignError } from '../../error.ts';
import type { Party } from '../../messages/statement.ts';
import { createQueue } from '../../queue.ts';
import { inviteHash, makeInvite, parseInvite } from '../../sync/inviteLink.ts';
import { acceptInvite, fetchCard } from '../../sync/invites.ts';
import { grantLink } from '../../sync/linking/grantLink.ts';
import { parseLink } from '../../sync/linking/link.ts';
import { noteTold } from '../../sync/own/devices.ts';
import { openSocket } from '../../sync/relays/openSocket.ts';
import type { Sync } from '../../sync/startSync.ts';
import { systemClock } from '../../sync/time/Clock.ts';
import { closed } from '../Calls.ts';
import { thisDevice } from '../deviceName.ts';
import { optionsIn, stringIn } from './arguments.ts';
import { relayIn } from './relayIn.ts';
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

  /** Whether the user is being kept connected. */
  get isOn(): boolean {
    return !!this.#current;
  }

  connect(url: unknown, options: unknown): Promise<void> {
    const { token } = optionsIn(options, ['token']);
    const relay = relayIn(url, token);
    return this.#inTurn(() => this.#connect(relay));
  }

  disconnect(): Promise<void> {
    return this.#inTurn(() => this.#disconnect());
  }

  invite(): Promise<string> {
    const [core, { id }] = [this.#core, this.#me];
    return this.#inTurn(async () => {
      const relay = await this.#ownRelay('An invite names a relay');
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
      const { relay: chosen } = await secretsOf(core, me.id);
      const own = chosen?.url && (this.#current ?? chosen.url !== invite.relay.url) ? chosen : invite.relay;
      if (!this.#current) await this.#connect(own);
      await acceptInvite(core, me.id, invite, card, own);
      return findChat(core, me, card.id);
    });
  }

  linkDevice(given: unknown, typed: unknown): Promise<void> {
    const [link, code] = [parseLink(stringIn(given, 'link')), stringIn(typed, 'code')];
    const [core, { id }, { signal }] = [this.#core, this.#me, this.#closing];
    return this.#inTurn(async () => {
      const relay = await this.#ownRelay('Devices are linked through a relay');
      if (!this.#current) await this.#connect(relay);
      const world = { openSocket, clock: systemClock };
      await noteTold(
        core,
        id,
        await grantLink(core, id, { ...world, relay, link, code, name: thisDevice(), signal }),
      );
    });
  }

  /** It follows a `connect` that was asked for earlier, and holds up no `disconnect`. */
  async witness(chat: string): Promise<void> {
    const sync = await this.#inTurn(() => Promise.resolve(this.#current?.sync));
    if (!sync)
      throw new CountersignError('bad-relay', 'A timestamp comes from a relay. Connect to one first.');
    await sync.witness(this.#me.id, chat);
  }

  /** As `connect`, where a first failure is no reason to give up. */
  stayConnected(relay: RelayAddress): Promise<void> {
    return this.#inTurn(async () => {
      await this.#disconnect();
      this.#current = { relay, sync: keepConnected(this.#core, this.#me, relay) };
    });
  }

  /** Whatever still waits for the relay's first word is given up. */
  close(): Promise<void> {
    this.#closing.abort(closed());
    return this.disconnect();
  }

  async #ownRelay(reason: string): Promise<RelayAddress> {
    const { relay } = await secretsOf(this.#core, this.#me.id);
    if (relay?.url) return relay;
    throw new CountersignError('bad-relay', `${reason}. Connect to one first.`);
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
