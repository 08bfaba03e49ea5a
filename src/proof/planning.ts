import { isMessage } from '../messages/body.ts';
import { linksOf } from '../messages/chain.ts';
import { isMember } from '../messages/roster.ts';
import type { Group } from '../rules/Group.ts';
import type { Span } from '../rules/membership.ts';
import { Stretch } from '../rules/Stretch.ts';
import { unwitnessed } from '../rules/witnessed.ts';
import type { Outline, Point } from './Outline.ts';

const OPENINGS_TRIED = 5;

/** What a proof is asked to hold. */
export interface Wish extends Span {
  exporter: string;
  group: Group | undefined;
  /** The messages that were chosen. The rest of the span is about them, or lies between. */
  chosen: Span;
  /** Pairs of the exporter's own undisputed statements that take one place in a chain. */
  ownForks: readonly (readonly [string, string])[];
}

/** The lines of a proof: the positions from `first` to `last`, with these changes. */
export interface Plan extends Span {
  /** Where the lines that were asked for begin. Those before are there for their sake. */
  from: number;
  skipped: Set<number>;
  /** They can stand in this stretch only without their bodies. */
  early: Set<number>;
  /** By position: placeholders from outside the span that must come just before it. */
  pulled: Map<number, number[]>;
  /** Whether it has early lines or skips any, so that it is not all of its span. */
  partial: boolean;
  /** How many chosen messages it cannot show, and how many other statements. */
  leftOut: { chosen: number; others: number };
}

/** All of a span, as it stands. */
export function plainPlan({ first, last }: Span): Plan {
  return {
    first,
    last,
    from: first,
    partial: false,
    skipped: new Set(),
    early: new Set(),
    pulled: new Map(),
    leftOut: { chosen: 0, others: 0 },
  };
}

/** The first thing that a start could not hold: a link that leads out, if it was that. */
interface Attempt {
  plan?: Plan;
  obstacle?: { link?: string };
}

/**
 * Messages that crossed on their way have seen less, or other things, than the first line had. A checker could not
 * tell that from a removal, so such a range starts earlier. It cannot start before a joining whose past is not here:
 * what then fits neither side of that is left out. Nothing if damage is in the way.
 */
export async function planProof(outline: Outline, wish: Wish): Promise<Plan | undefined> {
  const openings = (wish.group?.openings ?? []).map(({ position }) => position);
  const lowest = Math.max(1, ...openings.filter((position) => position <= wish.first));
  for (let start: number | undefined = wish.first; start !== undefined && start >= lowest;) {
    const { plan, obstacle } = await attempt(outline, wish, start, { thorough: false, strict: false });
    if (plan ?? !obstacle) return plan;
    start = await earlierStart(outline, start, obstacle.link);
  }

  const plans: Plan[] = [];
  const nearby = openings.filter((at) => at <= wish.last).slice(-OPENINGS_TRIED);
  for (const start of new Set([lowest, wish.first, ...nearby])) {
    for (const strict of [true, false]) {
      const { plan } = await attempt(outline, wish, start, { thorough: true, strict });
      if (plan) plans.push(plan);
    }
  }
  const [best] = plans.sort(({ leftOut: a }, { leftOut: b }) => a.chosen - b.chosen || a.others - b.others);
  // An opening that was overruled may not even name the exporter.
  return best ?? (await attempt(outline, wish, 1, { thorough: true, strict: false })).plan;
}

/** The nearest start that has this link behind it or holds it. */
async function earlierStart(
  outline: Outline,
  start: number,
  link: string | undefined,
): Promise<number | undefined> {
  if (link === undefined) return start - 1;
  const linked = await outline.find(link);
  if (!linked || linked.position >= start) return undefined;
  for (let position = start - 1; position > linked.position; position--) {
    const point = await outline.at(position);
    if (!point || linksOf(point.statement).includes(link)) return position;
  }
  return linked.position;
}

/** Unless `thorough`, it gives up at the first statement that cannot be shown. `strict` makes early all that may be. */
async function attempt(
  outline: Outline,
  wish: Wish,
  first: number,
  { thorough, strict }: { thorough: boolean; strict: boolean },
): Promise<Attempt> {
  const { last, chosen, group, exporter } = wish;
  const start = await outline.at(first);
  if (!start || start.placeholder) return start ? { obstacle: {} } : {};
  const stretch = new Stretch({ ...start, joining: !!group?.rosters.get(start.id)?.added.length });
  const barred = await barredForks(outline, wish, first);
  const plan = { ...plainPlan(wish), first };
  let inChat = !group?.rosters.has(start.id);

  for (let position = Math.min(first, wish.first); position <= last; position++) {
    const point = await outline.at(position);
    if (!point) return {};
    const { placed, lost } =
      position < first || barred.has(point.id)
        ? { placed: undefined, lost: [] }
        : await place(outline, stretch, plan, point, strict);
    if (!placed) plan.skipped.add(position);
    plan.partial ||= !placed || stretch.isEarly(point.id) || plan.pulled.has(position);
    const roster = placed === 'shown' && group?.rosters.get(point.id);
    inChat ||= !!roster && isMember({ members: [...roster.members, ...roster.removed] }, exporter);

    if (placed === 'shown' || point.placeholder || position < wish.first) continue;
    if (!thorough) return { obstacle: { link: lost[0] } };
    const isChosen = position >= chosen.first && position <= chosen.last && isMessage(point.statement.type);
    plan.leftOut[isChosen ? 'chosen' : 'others']++;
  }
  if (!inChat) return { obstacle: {} };
  await dropIdleRosters(outline, plan);
  return { plan };
}

/** A roster without its body may stand in a proof only to hold a place for a later line. */
async function dropIdleRosters(outline: Outline, plan: Plan): Promise<void> {
  const followed = new Set<string>();
  for (let position = plan.last; position >= plan.first; position--) {
    const point = plan.skipped.has(position) ? undefined : await outline.at(position);
    if (point?.placeholder && point.statement.type === 'roster' && !followed.has(point.id))
      plan.skipped.add(position);
    else for (const link of point ? linksOf(point.statement) : []) followed.add(link);
  }
}

/** Adds a statement to the stretch if it fits there, with its body or else as an early line. */
async function place(
  outline: Outline,
  stretch: Stretch,
  plan: Plan,
  point: Point,
  strict: boolean,
): Promise<{ placed: 'shown' | 'early' | undefined; lost: string[] }> {
  if (stretch.has(point.id)) return { placed: undefined, lost: [] };
  const older = stretch.mayBeEarly(point);
  const shown = { ...point, withheld: point.bodiless || (strict && older) };
  const { lost } = stretch.fit(shown);
  if (!older || stretch.fit({ ...point, withheld: true }).lost.length > 0)
    await pull(outline, stretch, plan, point.position, lost);
  if (!(strict && older) && fits(stretch, shown)) return { placed: 'shown', lost };
  if (!older || !fits(stretch, { ...point, withheld: true })) return { placed: undefined, lost };
  plan.early.add(point.position);
  return { placed: point.bodiless ? 'shown' : 'early', lost };
}

/** Brings in, as early lines before a position, older statements that something there follows. */
async function pull(
  outline: Outline,
  stretch: Stretch,
  plan: Plan,
  before: number,
  ids: readonly string[],
): Promise<void> {
  for (const id of ids) {
    const linked = stretch.has(id) ? undefined : await outline.find(id);
    if (!linked || !stretch.mayBeEarly(linked)) continue;
    const line = { ...linked, withheld: true };
    await pull(outline, stretch, plan, before, stretch.fit(line).lost);
    if (!fits(stretch, line)) continue;
    plan.pulled.set(before, [...(plan.pulled.get(before) ?? []), linked.position]);
    plan.early.add(linked.position);
  }
}

function fits(stretch: Stretch, line: Point & { withheld: boolean }): boolean {
  const fit = stretch.fit(line);
  if (fit.lost.length > 0 || fit.stale) return false;
  stretch.add(line, fit);
  return true;
}

/** Of two histories of the exporter's own, a proof takes both only once others have signed after both. */
async function barredForks(
  outline: Outline,
  { ownForks, exporter, last }: Wish,
  first: number,
): Promise<Set<string>> {
  if (ownForks.length === 0) return new Set();
  const points: Point[] = [];
  for (let position = first; position <= last; position++) {
    const point = await outline.at(position);
    if (point) points.push(point);
  }
  const [ids, alone] = [new Set(points.map(({ id }) => id)), unwitnessed(points, exporter)];
  const inside = ownForks.filter((pair) => pair.every((id) => ids.has(id)));
  return new Set(inside.flatMap((pair) => pair.findLast((id) => alone.has(id)) ?? []));
}
