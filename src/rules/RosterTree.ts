import { chainOf, linksOf } from '../messages/chain.ts';
import { isMember, type Roster } from '../messages/roster.ts';
import type { Signed } from './history.ts';

/** Where a statement stands, and what is known of it from how it came. */
export interface Place {
  position: number;
  /** What it follows that is not at hand. */
  outside?: readonly string[];
  /** Of a leaving: a roster under which its signer is known from elsewhere to be in the group again. */
  lapsed?: string;
}

/** A roster at which the history at hand begins, or begins again. What it had seen is not missing: it came before. */
export interface Opening extends Signed {
  position: number;
  before: ReadonlySet<string>;
}

interface Rank {
  handovers: number;
  time: string;
}

export interface RosterNode extends Signed {
  roster: Roster;
  rank: Rank;
  opening: Opening | undefined;
}

/** A group's rosters, each under the one that it names. They branch when an admin restores an old backup. */
export class RosterTree {
  inForce: RosterNode | undefined;
  readonly #nodes = new Map<string, RosterNode>();
  /** Also of rosters that are known only by being named. */
  readonly #ranks = new Map<string | null | undefined, Rank>();

  get all(): RosterNode[] {
    return [...this.#nodes.values()];
  }

  get openings(): Opening[] {
    return [...new Set(this.all.flatMap(({ opening }) => opening ?? []))];
  }

  get(id: string | null | undefined): RosterNode | undefined {
    return this.#nodes.get(id ?? '');
  }

  /** A roster and those that it follows, as far as they are at hand. */
  lineage(id: string | null | undefined): RosterNode[] {
    const lineage: RosterNode[] = [];
    for (let node = this.get(id); node; node = this.get(node.statement.to.roster)) lineage.push(node);
    return lineage;
  }

  /** The lineage, and past a break in it those that must have come first: the founding, and its signers' earlier ones. */
  ancestry(id: string | null | undefined): RosterNode[] {
    const lineage = this.lineage(id);
    const root = lineage.at(-1)?.statement;
    if (!root?.to.roster) return lineage;
    const earlier = this.all.filter(
      ({ statement }) =>
        statement.to.roster === null || (chainOf(statement) === chainOf(root) && statement.seq < root.seq),
    );
    return [...lineage, ...earlier.flatMap((each) => this.lineage(each.id))];
  }

  /** `admits` says that it adds someone who is out. Says whether it is now in force. */
  add(
    { id, statement }: Signed,
    roster: Roster,
    { position, outside = [] }: Place,
    admits: boolean,
  ): boolean {
    const { from, to, time } = statement;
    const parent = this.get(to.roster);
    const detached = !parent && to.roster !== null;
    const rival = this.inForce;
    // A roster here has seen the one that it names, so it is no news from a time out of the group.
    const outdated = detached && this.all.some((each) => linksOf(each.statement).includes(to.roster ?? ''));
    const base = this.#ranks.get(to.roster) ?? {
      handovers: (detached && !outdated && rival?.rank.handovers) || 0,
      time: '',
    };
    const rank = {
      handovers: base.handovers + Number(!isMember(roster, from.id) || roster.admin !== from.id),
      time: time > base.time ? time : base.time,
    };
    const opens = detached || outside.some((link) => !parent?.opening?.before.has(link));
    const opening = opens
      ? { id, statement, position, before: new Set(linksOf(statement)) }
      : parent?.opening;
    const node = { id, statement, roster, rank, opening };
    // After a time out of the group, the admin may be another, whose clock says nothing against the one before.
    const readmits =
      detached && !outdated && admits && from.id !== rival?.statement.from.id && !this.#ranks.has(to.roster);
    this.#ranks.set(to.roster, base).set(id, rank);
    this.#nodes.set(id, node);
    if (!rival || rival === parent || readmits || outranks(node, rival)) this.inForce = node;
    return this.inForce === node;
  }
}

/** A handover is never undone by the admin who made it. Otherwise the later word counts. */
function outranks(a: RosterNode, b: RosterNode): boolean {
  if (a.rank.handovers !== b.rank.handovers) return a.rank.handovers > b.rank.handovers;
  return a.rank.time + a.id > b.rank.time + b.id;
}
