import type { Envelope } from '../../messages/statement.ts';
import type { Provenance } from '../../rules/placement.ts';
import type { Verified } from '../reading/inspection.ts';
import type { Core } from '../stored/Core.ts';
import type { Identity } from '../stored/Directory.ts';
import { ChainPaths } from './ChainPaths.ts';
import { checkEnvelope } from './checkEnvelope.ts';
import { checkPlace } from './checkPlace.ts';
import { stage } from './stage.ts';
import { Staging } from './Staging.ts';

const HERE: Provenance = { from: 'here' };

/**
 * The one way into the store. Envelopes are checked in turn, each against those before it, and nothing is written until
 * the staging is committed. Use it inside `store.exclusive`, so that no head moves in between.
 */
export class Admission {
  readonly staging: Staging;
  readonly #core: Core;
  readonly #users: readonly Identity[];
  readonly #paths: ChainPaths;

  constructor(core: Core, users: readonly Identity[]) {
    this.#core = core;
    this.#users = users;
    this.staging = new Staging(core);
    this.#paths = new ChainPaths((id) => this.staging.statement(id));
  }

  /** Gives the statement's id, or throws the reason for refusing it. By default it was signed here just now. */
  async admit(envelope: Envelope, provenance = HERE): Promise<string> {
    const checked = await this.check(envelope, provenance);
    await this.append(checked, provenance);
    return checked.id;
  }

  /** The first half of `admit`. It rests on nothing that is staged, so many can run at once. */
  check(envelope: Envelope, provenance: Provenance): Promise<Verified> {
    return checkEnvelope(this.#core, this.#users, envelope, provenance);
  }

  /** The second half. `arrived` is `null` if it is not known. */
  async append(
    checked: Verified,
    provenance: Provenance,
    arrived: string | null = new Date().toISOString(),
  ): Promise<void> {
    const place = await checkPlace(this.staging, this.#users, checked, provenance);
    await stage(this.staging, this.#paths, checked, place, { ...provenance, arrived });
  }
}
