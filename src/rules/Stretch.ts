import { isComposed } from '../messages/body.ts';
import { chainOf, chatOf, linksOf } from '../messages/chain.ts';
import type { Statement } from '../messages/statement.ts';
import type { Signed } from './history.ts';

export interface Line extends Signed {
  withheld: boolean;
}

/** Where a stretch that is not the whole conversation begins. */
export interface Start extends Signed {
  /** It is a roster that adds someone. */
  joining: boolean;
}

/** How a line fits the lines before it. It may stand there if nothing is `lost` and it is not `stale`. */
export interface Fit {
  /** It is from before the joining that the stretch starts with, and only holds a place. */
  early: boolean;
  /** What it follows that is neither an earlier line nor from before the start. */
  lost: string[];
  /** Nothing shows that it is younger than all that was left out, so something about it may be among that. */
  stale: boolean;
  /** An earlier line of its chain that it does not follow: its signer has signed two histories. */
  rival?: string;
}

/**
 * What a stretch of a conversation must contain. Only what its first line follows may be left out, and every line
 * must come after all of that. So nothing that is left out can be about a line, whoever signed the first.
 *
 * Someone who joined a group never had what came before, so their stretch may hold early lines: without bodies, under
 * a roster from before the joining, and free to follow anything. No other line comes after the start by following those.
 * One that has seen words which are shown is past that excuse: what it follows could be about them, and must be there.
 */
export class Stretch {
  readonly #start: Start | undefined;
  readonly #before: ReadonlySet<string>;
  /** By id, whether it comes after the start. */
  readonly #lines = new Map<string, boolean>();
  readonly #places = new Map<string, string>();
  readonly #tips = new Map<string, string>();
  /** The start and the rosters that follow from it. */
  readonly #rosters = new Set<string | null | undefined>();
  /** Users with an early line whose chain leads out of the stretch, so that more of their words may lie outside. */
  readonly unfinished = new Set<string>();
  #showsOlderRoster = false;
  /** The lines with words that are shown, and those that follow one. */
  readonly #informed = new Set<string>();
  /** By chain, the lowest number among those. */
  readonly #informedFrom = new Map<string, number>();
  /** What early lines follow that was not there. */
  readonly #excused = new Set<string>();
  /** By chain, the highest number of an early line whose `prev` was not there. */
  readonly #gaps = new Map<string, number>();

  constructor(start?: Start) {
    this.#start = start;
    this.#before = new Set(start && linksOf(start.statement));
    if (start) this.#rosters.add(start.id);
  }

  has(id: string): boolean {
    return this.#lines.has(id);
  }

  isEarly(id: string): boolean {
    return this.#lines.get(id) === false;
  }

  /** Whether it would be an early line if it had to be. */
  mayBeEarly({ id, statement }: Signed): boolean {
    return !!this.#start?.joining && id !== this.#start.id && !this.#rosters.has(statement.to.roster);
  }

  fit(line: Line): Fit {
    const { statement } = line;
    const links = linksOf(statement);
    const lost = links.filter((link) => this.#isLost(link));
    // It names its roster by hash, which shows that it came later as surely as a link does.
    const follows =
      [...links, statement.to.roster ?? ''].some((link) => this.#lines.get(link)) ||
      new Set(links.filter((link) => this.#before.has(link))).size === this.#before.size;
    const sameSeq = this.#places.get(placeOf(statement));
    const older = this.mayBeEarly(line);
    const informed = this.#isInformed(line);
    // Putting an early line first must not hide that it comes after this one.
    const overtaken =
      informed && (this.#excused.has(line.id) || (this.#gaps.get(chainIn(statement)) ?? 0) > statement.seq);
    // A chain that leads out could hide an honest reply, unless the rosters show that it is older than all that is shown.
    if (older && line.withheld && (lost.length > 0 || !follows)) {
      const hides = informed || (this.#showsOlderRoster && lost.some((link) => link === statement.prev));
      return { early: true, lost: hides ? lost : [], stale: overtaken, rival: sameSeq };
    }
    // Across a gap, nothing shows that two lines are not of one history.
    const tip = this.#gaps.has(chainIn(statement)) ? undefined : this.#tips.get(chainIn(statement));
    const restarts = lost.length === 0 && !this.#lines.has(statement.prev ?? '');
    const stale =
      overtaken || (lost.length === 0 && !follows) || (older && !line.withheld && this.unfinished.size > 0);
    return { early: false, lost, stale, rival: sameSeq ?? (restarts ? tip : undefined) };
  }

  add(line: Line, { early }: Fit): void {
    const { id, statement } = line;
    const chain = chainIn(statement);
    if (this.#isInformed(line)) {
      this.#informed.add(id);
      this.#informedFrom.set(chain, Math.min(statement.seq, this.#informedFrom.get(chain) ?? Infinity));
    }
    for (const link of early ? linksOf(statement) : []) if (this.#isLost(link)) this.#excused.add(link);
    if (early && statement.prev !== null && this.#isLost(statement.prev)) {
      this.unfinished.add(statement.from.id);
      this.#gaps.set(chain, Math.max(statement.seq, this.#gaps.get(chain) ?? 0));
    }
    if (!line.withheld && this.mayBeEarly(line)) this.#showsOlderRoster = true;
    if (!early) this.#tips.set(chain, id);
    if (!early && statement.type === 'roster' && this.#rosters.has(statement.to.roster))
      this.#rosters.add(id);
    if (!this.#places.has(placeOf(statement))) this.#places.set(placeOf(statement), id);
    this.#lines.set(id, !early);
  }

  /** Takes a line for granted whose fault has been reported, so that what follows it is judged on its own. */
  assume(id: string): void {
    this.#lines.set(id, true);
  }

  #isInformed({ statement, withheld }: Line): boolean {
    return (
      (!withheld && (isComposed(statement.type) || statement.type === 'edit')) ||
      linksOf(statement).some((link) => this.#informed.has(link)) ||
      (this.#informedFrom.get(chainIn(statement)) ?? Infinity) < statement.seq
    );
  }

  #isLost(link: string): boolean {
    return !this.#lines.has(link) && !this.#before.has(link);
  }
}

function placeOf(statement: Statement): string {
  return `${chainIn(statement)}/${statement.seq}`;
}

function chainIn(statement: Statement): string {
  return `${chatOf(statement)}/${chainOf(statement)}`;
}
