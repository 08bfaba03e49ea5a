import { rosterOf } from '../messages/body.ts';
import { linksOf } from '../messages/chain.ts';
import { isMember, without, type Roster } from '../messages/roster.ts';
import type { Statement } from '../messages/statement.ts';
import type { Signed, Spoken } from './history.ts';

/** A roster or a leaving, and the group as it stood afterwards. */
export interface GroupEvent extends Signed {
  position: number;
  /** Without those who had left. */
  roster: Roster;
}

/** A roster at which the history at hand begins, or begins again. What it had seen is not missing: it came before. */
export interface Opening {
  id: string;
  position: number;
  before: ReadonlySet<string>;
}

/** Decides between rosters that follow the same one, as an admin who restored an old backup signs them. */
interface Rank {
  handovers: number;
  time: string;
}

interface Node extends Signed {
  roster: Roster;
  rank: Rank;
  opening: Opening | undefined;
}

/** Where a statement stands, and what is known of it from how it came. */
export interface Place {
  position: number;
  /** What it follows that is not at hand. */
  outside?: readonly string[];
  /** Of a leaving: the word of whoever passed it on that its signer has since been added again. */
  lapsed?: boolean;
}

type Leaving = Signed & Place;

/** Who belongs to a group when. The roster in force and its members do not depend on the order of arrival. */
export class Group {
  readonly events: GroupEvent[] = [];
  /** Each roster as it was signed, by statement id. */
  readonly rosters = new Map<string, Roster>();
  /** Those of the roster in force who have left since. */
  left: string[] = [];
  readonly #nodes = new Map<string, Node>();
  /** Also of rosters that are known only by being named. */
  readonly #ranks = new Map<string | null | undefined, Rank>();
  readonly #leavings: Leaving[] = [];
  #inForce: Node | undefined;

  /** The id of the roster in force. */
  get inForce(): string | undefined {
    return this.#inForce?.id;
  }

  /** Absent until the first roster. */
  get current(): Roster | undefined {
    return this.events.at(-1)?.roster;
  }

  /** Absent if the history at hand reaches back to the founding. */
  get opening(): Opening | undefined {
    return this.#inForce?.opening;
  }

  get openings(): Opening[] {
    return [...new Set([...this.#nodes.values()].flatMap(({ opening }) => opening ?? []))];
  }

  openingOf(roster: string | null | undefined): Opening | undefined {
    return this.#nodes.get(roster ?? '')?.opening;
  }

  has(user: string): boolean {
    return !!this.current && isMember(this.current, user);
  }

  /** Everyone who is or was in it. */
  get everyone(): string[] {
    const parties = [...this.rosters.values()].flatMap(({ members, removed }) => [...members, ...removed]);
    return [...new Set(parties.map(({ id }) => id))];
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
  repeats({ type, from, to }: Statement): boolean {
    return (
      type === 'leave' &&
      this.#leavings.some(({ statement: each }) => each.from.id === from.id && each.to.roster === to.roster)
    );
  }

  /** The leavings that keep someone out of the roster in force. */
  get leavings(): Signed[] {
    const roster = this.#inForce?.roster;
    return this.#leavings.filter(
      (each) => roster && isMember(roster, each.statement.from.id) && this.#counts(each),
    );
  }

  /** Whether it is a leaving after which its signer was added again. */
  hasLapsed({ type, from, to }: Statement): boolean {
    const known = this.#leavings.find(
      ({ statement }) => statement.from.id === from.id && statement.to.roster === to.roster,
    );
    return type === 'leave' && !!known && !this.#counts(known);
  }

  /**
   * The leavings of a statement's signer that it shows to have lapsed while this browser was out of the group: it names
   * a roster that they could have only by being added again.
   */
  lapsedBy({ from, to }: Statement): string[] {
    const { opening } = this;
    if (!opening || this.openingOf(to.roster) !== opening) return [];
    return this.leavings
      .filter(
        ({ statement }) => statement.from.id === from.id && this.openingOf(statement.to.roster) !== opening,
      )
      .map(({ id }) => id);
  }

  lapse(ids: readonly string[], position: number): void {
    for (const leaving of this.#leavings) if (ids.includes(leaving.id)) leaving.lapsed = true;
    if (this.#inForce && ids.length > 0) this.#note(this.#inForce, position);
  }

  add({ id, statement, content }: Spoken, { position, outside = [], lapsed }: Place): this {
    const roster = rosterOf(content);
    if (this.rosters.has(id)) return this;
    if (roster) this.#addRoster({ id, statement }, roster, position, outside);
    else if (statement.type === 'leave' && !this.repeats(statement)) {
      const leaving = { id, statement, position, lapsed };
      this.#leavings.push(leaving);
      if (this.has(statement.from.id) && this.#counts(leaving)) this.#note({ id, statement }, position);
    }
    return this;
  }

  #addRoster({ id, statement }: Signed, roster: Roster, position: number, outside: readonly string[]): void {
    const { from, to, time } = statement;
    const parent = this.#nodes.get(to.roster ?? '');
    const handovers = to.roster === null ? 0 : (this.#inForce?.rank.handovers ?? 0);
    const base = this.#ranks.get(to.roster) ?? { handovers, time: '' };
    const rank = {
      handovers: base.handovers + Number(!isMember(roster, from.id) || roster.admin !== from.id),
      time: time > base.time ? time : base.time,
    };
    const opening =
      outside.some((link) => !parent?.opening?.before.has(link)) || (!parent && to.roster !== null)
        ? { id, position, before: new Set(linksOf(statement)) }
        : parent?.opening;
    const node = { id, statement, roster, rank, opening };
    const readmits = !parent && !this.#ranks.has(to.roster) && roster.added.some((user) => !this.has(user));
    const rival = this.#inForce;
    this.#ranks.set(to.roster, base).set(id, rank);
    this.#nodes.set(id, node);
    this.rosters.set(id, roster);

    if (!rival || rival === parent || outranks(node, rival) || (readmits && to.roster !== null)) {
      this.#inForce = node;
      return this.#note(node, position);
    }
    // Whomever the overruled roster added believes that they are in, and has to be shown the one that counts.
    const current = this.current ?? rival.roster;
    const misled = roster.members.filter((each) => roster.added.includes(each.id) && !this.has(each.id));
    this.events.push({
      id,
      statement,
      position,
      roster: { ...current, members: [...current.members, ...misled] },
    });
    if (misled.length > 0) this.#note(rival, position);
  }

  #note({ id, statement }: Signed, position: number): void {
    if (!this.#inForce) return;
    const { roster } = this.#inForce;
    this.left = [...new Set(this.leavings.map((each) => each.statement.from.id))];
    this.events.push({ id, statement, position, roster: without(roster, this.left) });
  }

  /**
   * A leaving may cross with any number of rosters. It lapses once one of those has added its signer again, or has
   * handed them the group, which would otherwise have no admin.
   */
  #counts({ id, statement: { from, to, prev, time }, position, lapsed }: Leaving): boolean {
    const before = new Set(this.#lineage(this.#nodes.get(to.roster ?? '')));
    const lineage = this.#lineage(this.#inForce);
    const since = lineage.filter((each) => !before.has(each));
    if (since.some(({ roster }) => roster.added.includes(from.id) || roster.admin === from.id)) return false;
    const { opening } = this;
    if (!opening || since.length < lineage.length) return true;
    // The rosters between are not at hand. If the opening had seen the leaving, or a roster since was without its signer,
    // one of them added the signer again.
    if (lapsed ?? opening.before.has(id)) return false;
    const skipped = [...this.#nodes.values()].filter(
      (each) => !lineage.includes(each) && this.#lineage(each).some((one) => one.id === to.roster),
    );
    if (skipped.some(({ roster }) => !isMember(roster, from.id))) return false;
    if (this.rosters.get(opening.id)?.returned?.includes(from.id) === false) return true;
    const named = (each: Opening): unknown => this.#nodes.get(each.id)?.statement.to.roster;
    const resumed = this.openings.find((each) => named(each) === named(opening)) ?? opening;
    const unseen =
      opening.before.has(prev ?? '') || time > (this.#nodes.get(opening.id)?.statement.time ?? '');
    return position >= resumed.position || unseen;
  }

  /** A roster and those that it follows, as far as they are at hand. */
  #lineage(last: Node | undefined): Node[] {
    const lineage: Node[] = [];
    for (let node = last; node; node = this.#nodes.get(node.statement.to.roster ?? '')) lineage.push(node);
    return lineage;
  }
}

/** A handover is never undone by the admin who made it. Otherwise the later word counts. */
function outranks(a: Node, b: Node): boolean {
  if (a.rank.handovers !== b.rank.handovers) return a.rank.handovers > b.rank.handovers;
  return a.rank.time + a.id > b.rank.time + b.id;
}
