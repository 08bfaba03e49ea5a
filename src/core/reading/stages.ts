import { RandomId } from '../../messages/canonical.ts';
import { covers, isGroupChat, membersOf, type VersionVector } from '../../messages/chain.ts';
import type { Statement } from '../../messages/statement.ts';
import type { Group } from '../../rules/Group.ts';
import type { Signed } from '../../rules/history.ts';
import { ALWAYS, isWithin, periodsOf, wasFor, type Period } from '../../rules/membership.ts';
import { readSetting } from '../../storage/settings.ts';
import { secretsOf } from '../identity/relaySecrets.ts';
import { readChat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { readAllProgress, siblingId, type Progress } from '../stored/deliveries.ts';
import { readNotes } from '../stored/notes.ts';
import { storedHistory } from '../stored/storedHistory.ts';
import { readGroup, type View } from './groups.ts';
import type { Entry } from './inspection.ts';
import { readReceipted } from './receipted.ts';

export type Stage = 'waiting' | 'sent' | 'delivered' | 'read';

/** A chain's head says nothing of what a receiver skipped by joining late, so each counts only within their periods. */
interface Receiver {
  id: string;
  periods: Period[];
  read: VersionVector;
  progress?: Progress;
}

/** How far a user's messages in one chat have got. */
export interface Stages {
  receivers: Receiver[];
  group?: Group;
  /** With linked devices: this one's name in chains, and how much the others say that they have sent. */
  linked?: { device: string | undefined; sent: VersionVector };
}

export const NO_STAGES: Stages = { receivers: [] };

export async function readStages(core: Core, view: View, user: string): Promise<Stages> {
  const chat = await readChat(core.store, view.chat);
  const group = isGroupChat(chat.id) ? (await readGroup(core, chat)).group : undefined;
  const progress = await readAllProgress(core, user, chat.id);
  const { seat } = await secretsOf(core, user);
  // Whoever shares a browser with another of the user's devices has all that this has.
  for (const [device, people] of Object.entries(seat?.housemates ?? {})) {
    const theirs = progress.get(siblingId(user, device));
    for (const id of people) if (theirs) progress.set(id, theirs);
  }
  const linked = seat && {
    device: await readSetting(core.store, 'device', RandomId),
    sent: (await readNotes(core, user, chat.id))?.sent ?? {},
  };
  const receipted = await readReceipted(core, view, chat, user);
  const receivers = await Promise.all(
    (group ? cohortsOf(group) : [membersOf(chat.id)]).map(async (cohort) => {
      const others = cohort.filter((id) => id !== user);
      const [first] = others;
      if (first === undefined) return [];
      const periods = group
        ? await periodsOf(storedHistory(core, undefined, chat.id), group, user, first)
        : ALWAYS;
      return others.map((id) => ({ id, periods, read: receipted.get(id) ?? {}, progress: progress.get(id) }));
    }),
  );
  return { receivers: receivers.flat(), group, linked };
}

/** How far a message has got to one of those whom it was written to, and why no further. */
export interface Journey {
  to: string;
  stage: Stage;
  trouble?: string | undefined;
}

const ORDER: readonly Stage[] = ['waiting', 'sent', 'delivered', 'read'];

export function journeysOf(
  { receivers, group, linked }: Stages,
  { position, row }: Entry,
  statement: Statement,
): Journey[] {
  const signed = { id: row?.id ?? '', statement };
  return receivers
    .filter(
      ({ id, periods }) => periods.some((period) => isWithin(period, statement)) && wasFor(id, signed, group),
    )
    .map((receiver) => {
      const stage = stageAt(receiver, signed, position, linked);
      return {
        to: receiver.id,
        stage,
        trouble: stage === 'waiting' ? receiver.progress?.trouble : undefined,
      };
    });
}

/** The furthest that it has got to anyone. Between users of one browser there is no journey, only being read. */
export function stageOf(
  stages: Stages,
  entry: Entry,
  statement: Statement,
  remote: boolean,
): Stage | undefined {
  const reached = journeysOf(stages, entry, statement).map(({ stage }) => stage);
  const furthest = ORDER.findLast((stage) => reached.includes(stage)) ?? 'waiting';
  return remote || furthest === 'read' ? furthest : undefined;
}

function stageAt(
  { read, progress, periods }: Receiver,
  { id, statement }: Signed,
  position: number,
  linked: Stages['linked'],
): Stage {
  if (covers(read, statement)) return 'read';
  if (!progress) return 'waiting';
  const { confirmed, ahead, sent, stint, files } = progress;
  if (
    covers(confirmed, statement) ||
    (ahead && covers(ahead.reach, statement) && !ahead.without.includes(id))
  )
    return 'delivered';
  if (linked && statement.device !== linked.device)
    return covers(linked.sent, statement) ? 'sent' : 'waiting';
  const period = position <= sent && !files?.some((file) => file.id === id) && periods[stint];
  return period && isWithin(period, statement) ? 'sent' : 'waiting';
}

/** Those who came and went together were sent the same, which spares working out every member's periods. */
function cohortsOf({ events }: Group): string[][] {
  const presence = new Map<string, string>();
  for (const [index, { roster }] of events.entries())
    for (const { id } of roster.members) presence.set(id, `${presence.get(id) ?? ''} ${index}`);
  const cohorts = new Map<string, string[]>();
  for (const [id, when] of presence) cohorts.set(when, [...(cohorts.get(when) ?? []), id]);
  return [...cohorts.values()];
}
