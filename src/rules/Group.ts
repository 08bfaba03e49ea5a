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
  readonly #leavings: Statement[] = [];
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
    return this.#leavings.some(({ from }) => from.id === user);
  }

  /** Whether it is a leaving that says no more than one which is already here. */
  repeats({ type, from, to }: Statement): boolean {
    return (
      type === 'leave' &&
      this.#leavings.some((each) => each.from.id === from.id && each.to.roster === to.roster)
    );
  }

  /** `outside` is what it follows that is not at hand. */
  add({ id, statement, content }: Spoken, position: number, outside: readonly string[] = []): this {
    const roster = rosterOf(content);
    if (this.rosters.has(id)) return this;
    if (roster) this.#addRoster({ id, statement }, roster, position, outside);
    else if (statement.type === 'leave' && !this.repeats(statement)) {
      this.#leavings.push(statement);
      if (this.has(statement.from.id) && this.#counts(statement)) this.#note({ id, statement }, position);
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
    const gone = this.#leavings.filter((each) => isMember(roster, each.from.id) && this.#counts(each));
    this.left = [...new Set(gone.map(({ from }) => from.id))];
    this.events.push({ id, statement, position, roster: without(roster, this.left) });
  }

  /** A leaving may cross with any number of rosters. It is void once one of those has added its signer again. */
  #counts({ from, to }: Statement): boolean {
    const before = new Set(this.#lineage(this.#nodes.get(to.roster ?? '')));
    return !this.#lineage(this.#inForce).some(
      (each) => !before.has(each) && each.roster.added.includes(from.id),
    );
  }

  /** A roster and those that it follows. Across a time out of the group, that is all which came before it here. */
  #lineage(last: Node | undefined): Node[] {
    const lineage: Node[] = [];
    for (let node = last; node; node = this.#nodes.get(node.statement.to.roster ?? '')) lineage.push(node);
    const first = lineage.at(-1);
    if (!first || first.statement.to.roster === null) return lineage;
    return [...lineage, ...[...this.#nodes.values()].filter(({ rank }) => rank.time < first.rank.time)];
  }
}

/** A handover is never undone by the admin who made it. Otherwise the later word counts. */
function outranks(a: Node, b: Node): boolean {
  if (a.rank.handovers !== b.rank.handovers) return a.rank.handovers > b.rank.handovers;
  return a.rank.time + a.id > b.rank.time + b.id;
}
