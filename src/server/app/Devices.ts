import { secretsOf, type RelayAddress } from '../../core/identity/relaySecrets.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import { linkHash, parseLink } from '../../sync/linking/link.ts';
import type { LinkRequest } from '../../sync/linking/requestLink.ts';
import type { DeviceFacts } from '../../sync/own/devices.ts';
import { progressOf } from '../../sync/siblings/arrival.ts';
import { systemClock } from '../../sync/time/Clock.ts';
import { deviceName, thisDevice } from '../deviceName.ts';
import type { Server } from '../Server.ts';
import type { Change } from './changes.ts';
import { openSocket } from './openSocket.ts';

/** @internal */
export type { DeviceFacts, LinkRequest };

const WORLD = { openSocket, clock: systemClock };

const devices = (): Promise<typeof import('../../sync/own/devices.ts')> =>
  import('../../sync/own/devices.ts');

/** @internal A user's linked devices. A link is given by its part from the `#` on. */
export class Devices {
  readonly #core: Core;

  constructor(server: Server) {
    this.#core = server[CORE];
  }

  /** What this device is called unless the person says otherwise. */
  get defaultName(): string {
    return thisDevice();
  }

  /** Whether the user has ever been linked here. With `moved`, this device was unlinked or the user was restored elsewhere. */
  async wasLinked(user: string): Promise<boolean> {
    return !!(await secretsOf(this.#core, user)).seat;
  }

  async list(user: string): Promise<DeviceFacts[]> {
    return (await devices()).listDevices(this.#core, user);
  }

  listChangedBy({ users, deliveries }: Change, user: string): boolean {
    return users || deliveries.some((id) => id.startsWith(`${user}/heard/`));
  }

  /** Whether an arrival began, advanced or ended. While one lasts, each commit to a chat counts too. */
  arrivalChangedBy({ deliveries }: Change, user: string): boolean {
    return deliveries.includes(`${user}/arrival`);
  }

  /** On a newly linked device: how much of the history has come. Nothing once all has. */
  arrival(user: string): Promise<{ done: number; total: number } | undefined> {
    return progressOf(this.#core, user);
  }

  /** On the new device. */
  async request(relay: RelayAddress, name: string, signal: AbortSignal): Promise<LinkRequest> {
    const { requestLink } = await import('../../sync/linking/requestLink.ts');
    return requestLink(this.#core, { ...WORLD, relay, name: deviceName(name), signal });
  }

  /** Finds the link in a text, or throws. */
  findIn(text: string): string {
    return linkHash(parseLink(text));
  }

  /** On a device that has the user, whose own relay that is. */
  async grant(
    user: string,
    relay: RelayAddress,
    link: string,
    code: string,
    signal?: AbortSignal,
  ): Promise<void> {
    const { grantLink } = await import('../../sync/linking/grantLink.ts');
    const granting = { ...WORLD, relay, link: parseLink(link), code, name: thisDevice(), signal };
    await this.noteTold(user, await grantLink(this.#core, user, granting));
  }

  /** The person has seen that a device is new. */
  async noteTold(user: string, device: string): Promise<void> {
    await (await devices()).noteTold(this.#core, user, device);
  }

  /** If it is `lost`, the user's key is revoked and replaced too, and their invite link is renewed. */
  async unlink(user: string, device: string, { lost }: { lost: boolean }): Promise<void> {
    await (await devices())[lost ? 'giveUpAsLost' : 'unlink'](this.#core, user, device);
  }
}
