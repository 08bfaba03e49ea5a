import { CountersignError } from '../error.ts';
import { rosterOf } from '../messages/body.ts';
import { isMember, type Roster } from '../messages/roster.ts';
import type { Group } from './Group.ts';
import type { Spoken } from './history.ts';
import { notAllowed, notAMember, ONLY_THE_ADMIN, rightsFault, type Named } from './rights.ts';

/** How a statement came to a Server, and what those who brought it say of it. */
export interface Provenance {
  from: 'here' | 'peer' | 'backup';
  /** Whose copy this is. `early`, `held` and `lapsed` are their word. */
  sender?: string;
  /** The people whose packets held it. For a roster, with the same content. */
  via?: readonly string[];
  /** It was not written to this browser's users, so it comes without its body. */
  early?: boolean;
  /** It only holds a place. */
  held?: boolean;
  /** If it has no body, that is still expected. */
  coming?: boolean;
  /** It is a leaving, and under this roster its signer is in the group again. */
  lapsed?: string;
  /** Whether someone has said that they cannot supply a statement. */
  lacks?: (user: string, id: string) => boolean;
  /** Whether something that someone has passed on waits for this statement. */
  awaitedBy?: (user: string) => boolean;
  /** The signers of the statements that wait for this one. */
  followers?: () => string[];
  /** A backup's word that what it follows came before a joining. */
  opens?: boolean;
  /** The backup has lost statements before it. */
  afterLoss?: boolean;
  /** A user for whom it changes nothing of what is unread, since they wrote or read it on another device. */
  knownTo?: string;
}

/** What a Server has when a statement comes. */
export interface Scene extends Omit<Named, 'roster'> {
  group: Group | undefined;
  locals: readonly string[];
  /** What it follows that is not here. */
  missing: readonly string[];
  /** The roster that it names is here without its body. */
  underStub: boolean;
  /** It counts here already, and this copy only brings its body. */
  placed: boolean;
  /** Its chain is already past its number. */
  overtaken: boolean;
  /** Why its signer is not who it says, where only the name is at fault. */
  misnamed?: CountersignError;
}

/**
 * A `full` statement counts. An `early` one crossed with this browser's joining: it has no body, but its chain goes on
 * from it. A `held` one has no body and no effect, and is kept only because others may have signed after it.
 */
export interface Placement {
  role: 'full' | 'early' | 'held';
  /** What it follows that came before a joining, and so is not missing. */
  outside: string[];
}

/** It may be admitted once these statements are. */
export class Gap extends CountersignError {
  readonly needs: readonly string[];

  constructor(message: string, needs: readonly string[]) {
    super('gap', message);
    this.needs = needs;
  }
}

/** Where a statement whose signature holds may stand. Throws why it may not, or not yet. */
export async function placeOf(spoken: Spoken, scene: Scene, provenance: Provenance): Promise<Placement> {
  const { group } = scene;
  if (group) return placeInGroup(spoken, { ...scene, group }, provenance);
  checkNothingIsMissing(scene.missing, provenance);
  checkTargetIsHere(spoken, scene, provenance);
  const fault = await rightsFault(spoken, scene);
  if (fault) throw fault;
  return { role: 'full', outside: [] };
}

type GroupScene = Scene & { group: Group };

/**
 * Members know different things at different times, so one may admit what another would refuse. Refusing it would cut
 * the two apart, since all that the first signs from then on follows it. So what a member other than its author passes
 * on is never refused: at worst it is held.
 */
async function placeInGroup(spoken: Spoken, scene: GroupScene, provenance: Provenance): Promise<Placement> {
  const { id, statement, content, dispute } = spoken;
  const { group, missing } = scene;
  const { from, to, type } = statement;
  const roster = group.rosters.get(to.roster ?? '');
  const next = rosterOf(content);
  const carriers = (provenance.via ?? []).filter((user) => group.has(user));
  const vouched = isVouched(spoken, scene, provenance);

  checkLapseIsAttested(spoken, scene, provenance);
  const forsaken = isForsaken(spoken, scene, provenance);
  const opens =
    !!next &&
    to.roster !== null &&
    (!roster || missing.length > 0) &&
    (forsaken || isOpening(spoken, next, scene, provenance));
  const isStub = !opens && wasForOthers(spoken, scene, provenance, forsaken);
  // The admin may have inherited a link to it, while only someone who is out still has it.
  const forAdmin = isStub && !!provenance.held && !!provenance.awaitedBy?.(group.current?.admin ?? '');
  const excused =
    opens || forsaken || forAdmin || (isStub && !!provenance.early && isAttested(spoken, scene, provenance));
  const before = [group.opening, group.openingOf(to.roster)];
  const cameBefore = (link: string): boolean => before.some((opening) => opening?.before.has(link));
  const outside = missing.filter((link) => excused || cameBefore(link));
  checkNothingIsMissing(
    missing.filter((link) => !outside.includes(link)),
    provenance,
    isStub || missing.every((link) => provenance.via?.every((user) => provenance.lacks?.(user, link)))
      ? [id]
      : [],
  );

  if (isStub) {
    if (!vouched && carriers.length === 0 && !forAdmin) throw notAMember(statement);
    const past = !!provenance.held || scene.overtaken || !!group.opening?.before.has(id);
    return { role: past || scene.misnamed ? 'held' : 'early', outside };
  }
  // Its signer was in the group when it got its place, however long its body has taken since.
  const inDoubt = !vouched && !(scene.placed && !next);
  if (inDoubt && provenance.from === 'peer' && group.claimsReturn(statement))
    throw new Gap('Its signer seems to have left. Another member may know better.', [id]);
  if (inDoubt && group.current && !opens && !group.has(from.id)) throw notAMember(statement);
  if (!vouched && !group.opening) checkTargetIsHere(spoken, scene, provenance);
  const bodiless = type === 'roster' && !next;
  if (bodiless && provenance.from === 'peer' && from.id === group.current?.admin && !dispute)
    throw new Gap('The roster came without its content.', [id]);

  const unfounded = !roster && to.roster !== null && !opens && !provenance.afterLoss;
  const fault =
    scene.misnamed ??
    (unfounded || bodiless
      ? new CountersignError('unknown-receiver', 'It rests on a roster that is not here.')
      : undefined) ??
    (await rightsFault(spoken, { ...scene, roster })) ??
    // A revoked key may be in anyone's hands, who must not take the group over with it.
    (next && provenance.from === 'peer' && group.current && dispute && dispute.key !== 'replaced'
      ? notAllowed('Its key was revoked.')
      : undefined);
  if (fault && !vouched) throw fault;
  // Without the roster that it names, it takes a member's word, and all that it follows must be known to exist.
  const rooted = !!roster || ((vouched || group.has(from.id)) && missing.every(cameBefore));
  if (
    next &&
    rooted &&
    (!vouched || (opens && !forsaken)) &&
    provenance.from === 'peer' &&
    isBelated(from.id, next, scene)
  )
    return { role: 'held', outside };
  // Nothing here shows the right to an opening, and a member could pass one on from a user whom they made up.
  if (next && (!vouched || (opens && !forsaken && provenance.from === 'peer')))
    checkIsInCharge(from.id, next, scene);
  return { role: fault || (provenance.held && provenance.from === 'backup') ? 'held' : 'full', outside };
}

/** Whether there is more than a remote author's word for it: a member has passed it on, or has signed after it. */
function isVouched(
  { statement, content, dispute }: Spoken,
  { group, locals }: GroupScene,
  { from, via = [], followers }: Provenance,
): boolean {
  if (from !== 'peer') return from === 'backup';
  const author = statement.from.id;
  const vouches = (user: string): boolean => user !== author && group.has(user);
  if ((locals.includes(author) && !dispute) || via.some(vouches)) return true;
  // A follower may have had it without its body, and so says nothing for what a roster does.
  return !rosterOf(content) && !!followers?.().some(vouches);
}

/** Whether it was written under a roster that this browser's users were not in, or at a time when they were out. */
function wasForOthers(
  { statement, content }: Spoken,
  scene: GroupScene,
  { from, early }: Provenance,
  forsaken: boolean,
): boolean {
  const { group, locals } = scene;
  const roster = group.rosters.get(statement.to.roster ?? '');
  if (content.kind === 'roster' || (content.kind !== 'absent' && (roster || from !== 'peer'))) return false;
  if (!roster) return group.openings.length > 0 || scene.underStub || forsaken;
  const older = group.openingOf(statement.to.roster) !== group.opening;
  return !!early && (older || !locals.some((user) => isMember(roster, user)));
}

/**
 * Whether what it follows is lost for good, as when the only browser that had it was replaced by an old backup while a
 * newcomer went on from it. That takes every member's word, and the admin's for the statement itself.
 */
function isForsaken(
  { statement, content }: Spoken,
  { group, locals, missing }: GroupScene,
  provenance: Provenance,
): boolean {
  const { from, via = [], lacks, opens } = provenance;
  if (missing.length === 0 || from === 'backup') return missing.length > 0 && !!opens;
  const offered = rosterOf(content);
  const admin =
    (group.current ?? (offered && locals.some((user) => isMember(offered, user)) ? offered : undefined))
      ?.admin ?? '';
  // Whoever has none of the group may have been in it all along, and a newcomer's word says nothing of its beginning.
  const others = [...via, ...(group.current?.members.map(({ id }) => id) ?? [admin])].filter(
    (user) => !locals.includes(user),
  );
  // An admin here cannot wait for their own word on a former admin's roster, by which a member may have come in.
  const inherited =
    locals.includes(admin) &&
    !!offered &&
    group.rosters.get(statement.to.roster ?? '')?.admin === statement.from.id &&
    via.some((user) => user !== statement.from.id && group.has(user));
  const answered =
    [statement.from.id, ...via].includes(admin) || locals.includes(statement.from.id) || inherited;
  const isLost = (link: string): boolean => others.every((user) => lacks?.(user, link));
  // Someone with none of the group could place none of the rest either.
  return answered && !!lacks && (group.current ? missing.every(isLost) : missing.some(isLost));
}

/** Whether it is a roster that has to be taken on its signer's word, since what came before it is not for this browser. */
function isOpening(
  { statement }: Spoken,
  next: Roster,
  { group, locals, underStub, missing }: GroupScene,
  provenance: Provenance,
): boolean {
  const addsLocal = next.added.some((user) => locals.includes(user));
  // A backup's history of a group may have begun with a user who was since removed from the browser.
  if (provenance.from === 'backup')
    return next.added.length > 0 ? addsLocal || !provenance.afterLoss : underStub && missing.length === 0;
  const present = locals.filter((user) => group.has(user));
  if (addsLocal)
    return statement.from.id === next.admin && present.every((user) => next.added.includes(user));
  // The admin signed two rosters for one place, and the one that let this browser in does not count.
  const named = [...next.members, ...next.removed];
  return (
    present.length > 0 &&
    !!group.opening &&
    present.every((user) => !isMember({ members: named }, user)) &&
    !present.some((user) => next.left.includes(user))
  );
}

/**
 * Nothing here can show that what an early statement follows exists. If it did not, members who were there could never
 * admit it, so its author's word is not enough.
 */
function isAttested(
  { statement }: Spoken,
  { group, locals }: GroupScene,
  { from, via = [] }: Provenance,
): boolean {
  if (from === 'backup' || via.includes(group.current?.admin ?? '')) return true;
  const others = (group.current?.members ?? []).filter(
    ({ id }) => id !== statement.from.id && !locals.includes(id),
  );
  const vouchers = others.filter(({ id }) => via.includes(id)).length;
  // Any member could have made up an author whom no roster here names.
  return vouchers >= (group.everyone.includes(statement.from.id) || others.length < 2 ? 1 : 2);
}

/**
 * Whether a former admin, perhaps with an old backup, goes on as if they had not handed the group over. That cannot
 * count, but their chain has to go on from it.
 */
function isBelated(signer: string, next: Roster, { group, locals }: GroupScene): boolean {
  const staysAdmin = next.admin === signer && isMember(next, signer);
  return staysAdmin && signer !== group.current?.admin && locals.some((user) => group.has(user));
}

/** Someone who joined later cannot see that a leaving has lapsed. Its signer's word for that would keep them in. */
function checkLapseIsAttested(
  { id, statement }: Spoken,
  { group, locals }: GroupScene,
  { lapsed, sender }: Provenance,
): void {
  if (!lapsed || !sender || group.openingOf(statement.to.roster) === group.opening || !group.opening) return;
  const others = (group.current?.members ?? []).filter(
    (each) => each.id !== statement.from.id && !locals.includes(each.id),
  );
  // Whoever let this browser in knows what came before, and may be the only one who does.
  const sponsor = sender === group.opening.statement.from.id && sender !== statement.from.id;
  if (
    others.length > 0 &&
    sender !== group.current?.admin &&
    !sponsor &&
    !isMember({ members: others }, sender)
  )
    throw new Gap('It takes another member to say that its signer came back.', [id]);
}

function checkIsInCharge(signer: string, next: Roster, { group, locals }: GroupScene): void {
  if (!locals.some((user) => group.has(user))) return;
  if (signer !== group.current?.admin) throw notAllowed(ONLY_THE_ADMIN);
  const joins = next.added.some((user) => locals.includes(user));
  if (!group.opening && !joins && !next.left.every((user) => group.hasEverLeft(user)))
    throw notAllowed('The roster drops a member who has not left.');
}

function checkNothingIsMissing(
  missing: readonly string[],
  { afterLoss }: Provenance,
  also: string[] = [],
): void {
  if (missing.length > 0 && !afterLoss)
    throw new Gap('The sender had seen a message that has not arrived here.', [...also, ...missing]);
}

function checkTargetIsHere({ statement }: Spoken, { target }: Scene, { afterLoss }: Provenance): void {
  if (statement.target !== undefined && !target && !afterLoss)
    throw new Gap('It is about a message that has not arrived here.', [statement.target]);
}
