import { inspectSpan, type Entry, type Verified } from '../core/reading/inspection.ts';
import type { Chat } from '../core/stored/chats.ts';
import type { Core } from '../core/stored/Core.ts';
import { storedHistory } from '../core/stored/storedHistory.ts';
import { mediaOf } from '../messages/body.ts';
import { chainOf, covers, type VersionVector } from '../messages/chain.ts';
import { parseStatement, type Statement } from '../messages/statement.ts';
import type { Group } from '../rules/Group.ts';
import { shareWith, type Share } from '../rules/membership.ts';
import type { Rows } from '../storage/schema.ts';
import type { Bounds } from './bounds.ts';
import type { PacketEntry } from './packet.ts';

const STEP = 100;
export const BATCH_CHARACTERS = 200_000;

/** What someone lacks: the statements past `has` and within `owed`. */
export interface Lack {
  has: VersionVector;
  owed: VersionVector;
}

export function lacksAnything({ has, owed }: Lack): boolean {
  return Object.entries(owed).some(([chain, seq]) => seq > (has[chain] ?? 0));
}

const lacks = ({ has, owed }: Lack, statement: Statement): boolean =>
  !covers(has, statement) && covers(owed, statement);

/** Later statements follow one that has lost its media, so it still goes, without its body. */
export function passable(entry: Entry): Statement | undefined {
  const { verified, verdict, row } = entry;
  if (verified) return verified.statement;
  const mediaLost = verdict.findings.every(
    ({ code }) => code === 'media-missing' || code === 'media-changed',
  );
  return row && mediaLost ? parseStatement(row.statement) : undefined;
}

/** The position just before the first statement that is lacked. It reads back only as far as that. */
export async function backlogStart(core: Core, chat: Chat, lack: Lack): Promise<number> {
  const open = new Set(
    Object.keys(lack.owed).filter((chain) => (lack.owed[chain] ?? 0) > (lack.has[chain] ?? 0)),
  );
  let start = chat.length;
  for (let last = chat.length; last >= 1 && open.size > 0; last -= STEP) {
    for (const entry of await inspectSpan(core, chat.id, Math.max(1, last - STEP + 1), last)) {
      const statement = passable(entry);
      if (!statement || entry.row?.held) continue;
      if (lacks(lack, statement)) start = Math.min(start, entry.position - 1);
      if (statement.seq <= (lack.has[chainOf(statement)] ?? 0) + 1) open.delete(chainOf(statement));
    }
  }
  return start;
}

export interface Batch {
  entries: PacketEntry[];
  /** The position that it goes up to. */
  last: number;
  /** Its last entry, if that has media which must follow. */
  withMedia?: Verified;
}

/** The next statements after a position that a person lacks, as far as they fit one packet. */
export async function nextBatch(
  core: Core,
  chat: Chat,
  after: number,
  lack: Lack,
  { me, peer, group, periods, period }: Bounds,
): Promise<Batch> {
  const last = Math.min(chat.length, after + STEP);
  const entries: PacketEntry[] = [];
  let characters = 0;
  for (const entry of await inspectSpan(core, chat.id, after + 1, last)) {
    const { position, verified, row } = entry;
    const parsed = passable(entry);
    if (!row || row.held || !parsed || !lacks(lack, parsed)) continue;
    const share = group
      ? await shareWith(
          storedHistory(core, undefined, chat.id),
          peer,
          { id: row.id, statement: parsed },
          group,
          periods.slice(0, period + 1),
        )
      : 'whole';
    // Others' statements from before the two met here go only if they are asked for by id.
    const bygone = share !== 'whole' && parsed.from.id !== me && position < (periods[period]?.since ?? 0);
    if (!share || share === 'unsure' || bygone) continue;
    characters += row.statement.length + (verified?.envelope.body.length ?? 0);
    if (entries.length > 0 && characters > BATCH_CHARACTERS) return { entries, last: position - 1 };
    entries.push(entryFor(entry, row, share, group));
    if (share === 'whole' && mediaOf(verified?.content))
      return { entries, last: position, withMedia: verified };
  }
  return { entries, last };
}

export function entryFor(
  { verified }: Entry,
  { statement, signature, held }: Rows['entries'],
  share: Share,
  group: Group | undefined,
): PacketEntry {
  const body = share === 'whole' ? (verified?.envelope.body ?? '') : '';
  const lapsed = verified && group?.hasLapsed(verified.statement) ? group.inForce : undefined;
  if (share === 'whole' || share === 'unsure') return { statement, signature, body, lapsed };
  return { statement, signature, body, lapsed, early: true, held: share === 'past' || held };
}
