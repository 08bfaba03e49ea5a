import { expected } from '../../error.ts';
import type { Envelope } from '../../messages/statement.ts';
import type { Core, Rejection } from '../stored/Core.ts';
import type { Identity } from '../stored/Directory.ts';
import { logRefusal } from '../stored/refusals.ts';
import { Admission } from './Admission.ts';
import { Staging } from './Staging.ts';

export type Outcome = { accepted: true; id: string } | { accepted: false; rejection: Rejection };

/** The state that an envelope is built on. It holds still until the envelope is stored or refused. */
export interface Turn {
  core: Core;
  users: readonly Identity[];
  admission: Admission;
  /** What has been admitted in this turn, seen together with the store. */
  staging: Staging;
}

export function takeTurn<T>(core: Core, work: (turn: Turn) => Promise<T>): Promise<T> {
  return core.store.exclusive(async () => work(turnOf(core, await core.directory.all())));
}

/** Call it inside `store.exclusive`. */
export function turnOf(core: Core, users: readonly Identity[]): Turn {
  const admission = new Admission(core, users);
  return { core, users, admission, staging: admission.staging };
}

/** Builds one envelope, then stores it or logs and announces why not. */
export async function submit(
  core: Core,
  claim: Pick<Rejection, 'sender' | 'receiver'>,
  build: (turn: Turn) => Promise<Envelope> | Envelope,
  signal?: AbortSignal,
): Promise<Outcome> {
  try {
    return await takeTurn(core, async (turn) => {
      const id = await turn.admission.admit(await build(turn));
      signal?.throwIfAborted();
      await turn.staging.commit();
      return { accepted: true, id };
    });
  } catch (error) {
    const { code, message } = expected(error);
    const rejection = { code, message, ...claim };
    await core.store.exclusive(() => logRefusal(core.store, rejection));
    core.rejections.tell(rejection);
    return { accepted: false, rejection };
  }
}
