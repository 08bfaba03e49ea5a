import type { RelayAddress } from '../../core/identity/relaySecrets.ts';
import { Line, type Caller } from '../relays/Line.ts';
import { unreachable, type World } from '../relays/Connection.ts';
import type { Session } from '../relays/Session.ts';
import { Turns } from '../time/Turns.ts';

const LONGEST_WAIT_MS = 5000;

type Behaviour = Pick<Caller, 'credentials'> & Partial<Caller>;

/** A line of its own to one relay, apart from any user's sync, for one piece of business. */
export class Errand {
  readonly turns = new Turns(() => undefined);
  readonly line: Line;

  constructor(relay: RelayAddress, world: World, caller: Behaviour) {
    const nothing = (): void => undefined;
    this.line = new Line(
      relay,
      {
        ...{ ...world, turns: this.turns, onOpen: nothing, onMail: nothing },
        onWelcome: () => Promise.resolve(true),
        onEnd: () => Promise.resolve(),
        ...caller,
      },
      LONGEST_WAIT_MS,
    );
  }

  static async once<T>(
    relay: RelayAddress,
    world: World,
    caller: Behaviour,
    work: (session: Session) => Promise<T>,
  ): Promise<T> {
    const errand = new Errand(relay, world, caller);
    return errand.run(work).finally(() => errand.end());
  }

  /** Rejects with the reason if the relay cannot be reached now. */
  run<T>(work: (session: Session) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) =>
      this.turns.run(async () => {
        const session = await this.line.reach();
        if (session) await work(session).then(resolve, reject);
        else reject(this.line.failure instanceof Error ? this.line.failure : unreachable());
      }),
    );
  }

  async end(): Promise<void> {
    const ending = this.turns.end();
    this.line.close();
    await ending;
  }
}
