import { rosterOf } from './body.ts';
import { linksOf } from './chain.ts';
import { isMember, without, type Roster } from './roster.ts';
import type { Statement } from './statement.ts';
import type { Spoken } from './thread.ts';

/** A roster or a leaving, and the group as it stood afterwards. */
export interface GroupEvent {
  id: string;
  statement: Statement;
  position: number;
  /** Without those who had left. */
  roster: Roster;
}

/** What a group's rosters and leavings add up to. A leaving is apart from the rosters, so it may cross with one. */
export class Group {
  readonly events: GroupEvent[] = [];
  /** Each roster as it was signed, by statement id. */
  readonly rosters = new Map<string, Roster>();
  /** What the rosters that added someone had seen. Those who joined there never get these statements. */
  readonly beforeJoining = new Set<string>();
  /** The id of the newest roster. */
  inForce: string | undefined;
  /** Those in it who have left since. */
  left: string[] = [];

  /** Absent until the first roster. */
  get current(): Roster | undefined {
    return this.events.at(-1)?.roster;
  }

  has(user: string): boolean {
    return !!this.current && isMember(this.current, user);
  }

  /** Whether every statement of the group is here, because one of this browser's users has been in it throughout. */
  isWholeFor(users: readonly string[]): boolean {
    return (
      this.events[0]?.statement.to.roster === null &&
      this.events.every(({ roster }) => users.some((user) => isMember(roster, user)))
    );
  }

  add({ id, statement, content }: Spoken, position: number): this {
    const signed = rosterOf(content);
    if (signed) {
      this.rosters.set(id, signed);
      this.inForce = id;
      this.left = this.left.filter((user) => isMember(signed, user) && !signed.added.includes(user));
      if (signed.added.length > 0) for (const link of linksOf(statement)) this.beforeJoining.add(link);
    } else if (statement.type === 'leave' && this.has(statement.from.id) && !this.#addedSince(statement)) {
      this.left = [...this.left, statement.from.id];
    } else return this;
    const inForce = this.rosters.get(this.inForce ?? '');
    if (inForce) this.events.push({ id, statement, position, roster: without(inForce, this.left) });
    return this;
  }

  /** A leaving that arrives late does not undo its signer's being added again. */
  #addedSince({ from, to }: Statement): boolean {
    const rosters = [...this.rosters];
    const named = rosters.findIndex(([id]) => id === to.roster);
    return rosters.slice(named + 1).some(([, { added }]) => added.includes(from.id));
  }
}
