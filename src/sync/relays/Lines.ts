import type { RelayAddress } from '../../core/identity/relaySecrets.ts';
import { Line, type Caller } from './Line.ts';
import type { Session } from './Session.ts';

const LONGEST_WAIT_MS = { home: 30_000, other: 600_000 };

/** One user's lines: to their own relay, and to those of the people whom they write to. */
export class Lines {
  readonly home: Line;
  readonly #caller: Caller;
  readonly #others = new Map<string, Line>();

  constructor(home: RelayAddress, caller: Caller) {
    const onWelcome: Caller['onWelcome'] = async (line, session) =>
      !this.#turnsOutToBeHome(line, session) && caller.onWelcome(line, session);
    this.#caller = { ...caller, onWelcome };
    this.home = new Line(home, this.#caller, LONGEST_WAIT_MS.home);
  }

  get all(): Line[] {
    return [...new Set([this.home, ...this.#others.values()])];
  }

  /** Anyone can name any token, so a wrong one must spoil only its own line. */
  to(address: RelayAddress): Line {
    if (address.url === this.home.address.url) return this.home;
    const line = this.#others.get(keyOf(address)) ?? new Line(address, this.#caller, LONGEST_WAIT_MS.other);
    this.#others.set(keyOf(address), line);
    return line;
  }

  /** The line and, unless it is down, its session. */
  async reach(address: RelayAddress): Promise<Line> {
    await this.to(address).reach();
    return this.to(address);
  }

  /** One relay may have several addresses, and several relays may share their data. */
  #turnsOutToBeHome(line: Line, { store }: Session): boolean {
    if (line === this.home || store !== this.home.session?.store) return false;
    this.#others.set(keyOf(line.address), this.home);
    line.close();
    return true;
  }
}

const keyOf = ({ url, token = '' }: RelayAddress): string => `${url} ${token}`;
