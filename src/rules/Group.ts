import { rosterOf } from '../messages/body.ts';
import { isMember, without, type Roster } from '../messages/roster.ts';
import type { Statement } from '../messages/statement.ts';
import type { Signed, Spoken } from './history.ts';
import { stillCounts, type Leaving } from './leaving.ts';
import { RosterTree, type Opening, type Place, type RosterNode } from './RosterTree.ts';

/** A roster or a leaving, and the group as it stood afterwards. */
export interface GroupEvent extends Signed {
  position: number;
  /** Without those who had left. */
  roster: Roster;
  /** It is a roster that did not count when it came. */
  overruled?: boolean;
}

/** Who belongs to a group when. The roster in force and its members do not depend on the order of arrival. */
export class Group {
  readonly events: GroupEvent[] = [];
  /** Each roster as it was signed, by statement id. */
  readonly rosters = new Map<string, Roster>();
  readonly #tree = new RosterTree();
  readonly #leavings: Leaving[] = [];

  /** The id of the roster in force. */
  get inForce(): string | undefined {
    return this.#tree.inForce?.id;
  }

  /** Absent until the first roster. */
  get current(): Roster | undefined {
    return this.events.at(-1)?.roster;
  }

  /** Absent if the history at hand reaches back to the founding. */
  get opening(): Opening | undefined {
    return this.#tree.inForce?.opening;
  }

  get openings(): Opening[] {
    return this.#tree.openings;
  }

  /** The leavings that keep someone out of the roster in force. */
  get leavings(): Signed[] {
    const roster = this.#tree.inForce?.roster;
    return this.#leavings.filter(
      (each) => roster && isMember(roster, each.statement.from.id) && stillCounts(each, this.#tree),
    );
  }

  /** Those of the roster in force who have left since. */
  get left(): string[] {
    return [...new Set(this.leavings.map(({ statement }) => statement.from.id))];
  }

  /** Everyone who is or was in it. */
  get everyone(): string[] {
    const parties = [...this.rosters.values()].flatMap(({ members, removed }) => [...members, ...removed]);
    return [...new Set(parties.map(({ id }) => id))];
  }

  /** The roster in force and those that it follows, newest first, and all others, oldest first. */
  get branches(): { standing: RosterNode[]; overruled: RosterNode[] } {
    const standing = this.#tree.lineage(this.inForce);
    return { standing, overruled: this.#tree.all.filter((each) => !standing.includes(each)) };
  }

  hasLeftUnder(user: string, roster: string): boolean {
    return this.#leavings.some(
      ({ statement }) => statement.from.id === user && statement.to.roster === roster,
    );
  }

  openingOf(roster: string | null | undefined): Opening | undefined {
    return this.#tree.get(roster)?.opening;
  }

  has(user: string): boolean {
    return !!this.current && isMember(this.current, user);
  }

  /** What last put a user out of the group. */
  partingOf(user: string): GroupEvent | undefined {
    return this.events[this.events.findLastIndex(({ roster }) => isMember(roster, user)) + 1];
  }

  hasEverLeft(user: string): boolean {
    return this.#leavings.some(({ statement }) => statement.from.id === user);
  }

  wasEverOut(user: string): boolean {
    const says = ({ removed, left, returned = [] }: Roster): boolean =>
      [...removed.map(({ id }) => id), ...left, ...returned].includes(user);
    return this.hasEverLeft(user) || [...this.rosters.values()].some(says);
  }

  /** Whether it is a leaving that says no more than one which is already here. */
  repeats(statement: Statement): boolean {
    return !!this.#leavingLike(statement);
  }

  /** Whether it is a leaving after which its signer was added again. */
  hasLapsed(statement: Statement): boolean {
    const known = this.#leavingLike(statement);
    return !!known && !stillCounts(known, this.#tree);
  }

  add({ id, statement, content }: Spoken, { position, outside, lapsed }: Place): this {
    const roster = rosterOf(content);
    if (roster && !this.rosters.has(id)) this.#addRoster({ id, statement }, roster, { position, outside });
    if (statement.type === 'leave' && !this.repeats(statement)) {
      const leaving = { id, statement, position, lapsed };
      this.#leavings.push(leaving);
      if (this.has(statement.from.id) && stillCounts(leaving, this.#tree)) this.#note(leaving, position);
    }
    return this;
  }

  /** Whether someone who seems to have left names a roster that they could have only by being added again. */
  claimsReturn(statement: Statement): boolean {
    return this.#lapsingBy(statement).length > 0;
  }

  /** Takes such a claim as true: they came back while this browser was out. Gives the ids of the leavings that lapse. */
  noteReturn(statement: Statement, position: number): string[] {
    const lapsing = this.#lapsingBy(statement);
    for (const leaving of lapsing) leaving.lapsed = statement.to.roster ?? undefined;
    if (this.#tree.inForce && lapsing.length > 0) this.#note(this.#tree.inForce, position);
    return lapsing.map(({ id }) => id);
  }

  #addRoster(signed: Signed, roster: Roster, place: Place): void {
    const { position } = place;
    const { current = roster } = this;
    // Without the roster before it, anyone in it may have been let in since.
    const detached = !this.rosters.has(signed.statement.to.roster ?? '');
    const admitted = roster.members.filter(
      ({ id }) => (detached || roster.added.includes(id)) && !this.has(id),
    );
    this.rosters.set(signed.id, roster);
    if (
      this.#tree.add(
        signed,
        roster,
        place,
        roster.added.some((user) => !this.has(user)),
      )
    )
      return this.#note(signed, position);
    // Whomever an overruled roster added believes that they are in, and has to be shown the one that counts. Its signer
    // may be the only one whom they listen to, even if that signer is out by now.
    const signer = roster.members.filter(
      (each) =>
        admitted.length > 0 &&
        each.id === signed.statement.from.id &&
        !this.has(each.id) &&
        !admitted.includes(each),
    );
    this.events.push({
      ...signed,
      position,
      overruled: true,
      roster: { ...current, members: [...current.members, ...signer, ...admitted] },
    });
    if (this.#tree.inForce && admitted.length > 0) this.#note(this.#tree.inForce, position);
  }

  #note({ id, statement }: Signed, position: number): void {
    const roster = this.#tree.inForce?.roster;
    if (roster) this.events.push({ id, statement, position, roster: without(roster, this.left) });
  }

  #lapsingBy({ from, to }: Statement): Leaving[] {
    const { opening } = this;
    if (!opening || this.has(from.id) || this.openingOf(to.roster) !== opening) return [];
    return this.#leavings.filter(
      // An earlier lapse may have rested on a branch that no longer counts.
      (each) =>
        each.statement.from.id === from.id &&
        this.openingOf(each.statement.to.roster) !== opening &&
        (!each.lapsed || stillCounts(each, this.#tree)),
    );
  }

  #leavingLike({ type, from, to }: Statement): Leaving | undefined {
    if (type !== 'leave') return undefined;
    return this.#leavings.find(
      ({ statement }) => statement.from.id === from.id && statement.to.roster === to.roster,
    );
  }
}
