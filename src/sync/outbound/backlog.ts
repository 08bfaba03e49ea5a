import type { Entry } from '../../core/reading/inspection.ts';
import { siblingDevice } from '../../core/stored/deliveries.ts';
import { mediaOf } from '../../messages/body.ts';
import { chainOf, covers, type VersionVector } from '../../messages/chain.ts';
import { parseStatement, type Statement } from '../../messages/statement.ts';
import type { Group } from '../../rules/Group.ts';
import { shareWith, type Share } from '../../rules/membership.ts';
import type { Rows } from '../../storage/schema.ts';
import type { Bounds } from './bounds.ts';
import type { Chats, Snapshot } from '../Chats.ts';
import { MAX_ENCLOSED } from '../enclosure.ts';
import type { Own } from '../own/ownCard.ts';
import type { PacketEntry } from '../packet.ts';

const STEP = 100;
export const BATCH_CHARACTERS = 200_000;
const ENCLOSED_CHARACTERS = 1_000_000;
/** Others' words that go along unasked must not hold up one's own. */
const FORWARDED_BODY_CHARACTERS = 4000;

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
export async function backlogStart(chats: Chats, { chat }: Snapshot, lack: Lack): Promise<number> {
  const open = new Set(
    Object.keys(lack.owed).filter((chain) => (lack.owed[chain] ?? 0) > (lack.has[chain] ?? 0)),
  );
  let start = chat.length;
  for (let last = chat.length; last >= 1 && open.size > 0; last -= STEP) {
    for (const entry of await chats.span(chat.id, Math.max(1, last - STEP + 1), last)) {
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
  /** The ids of those entries whose media must follow. */
  files: string[];
  /** The sender's newest receipt in it. */
  receipt?: { at: number; seq: number };
}

export function charactersIn(entries: readonly PacketEntry[]): number {
  return entries.reduce((sum, { statement, body }) => sum + statement.length + body.length, 0);
}

export function fitsPacket(entries: readonly PacketEntry[]): boolean {
  return entries.length === 1 || (entries.length <= STEP && charactersIn(entries) <= BATCH_CHARACTERS);
}

/** What goes to someone now. */
export interface Selection {
  lack: Lack;
  /** Others' statements go too from this position on, if they lie past `has`: their authors may not have reached everyone. */
  forward?: { from: number; has: VersionVector };
  /** Many get the same, in one parcel. */
  enclosed: boolean;
  /** The receiver could not fill in a body later. */
  onlyWhole: boolean;
}

/** The next statements after a position that a person lacks, as far as they fit one packet. */
export async function nextBatch(
  chats: Chats,
  { chat, history }: Snapshot,
  after: number,
  { lack, forward, enclosed, onlyWhole }: Selection,
  { me, peer, group, periods, period, ceiling }: Bounds,
): Promise<Batch> {
  const last = Math.min(chat.length, after + (enclosed ? MAX_ENCLOSED : STEP));
  const batch: Batch = { entries: [], last, files: [] };
  let characters = 0;
  for (const entry of await chats.span(chat.id, after + 1, last)) {
    const { position, verified, row } = entry;
    const parsed = passable(entry);
    if (!row || !parsed || (row.held && !siblingDevice(peer))) continue;
    const owed = row.held ? !covers(lack.has, parsed) : lacks(lack, parsed);
    const goesAlong = forward && parsed.from.id !== me && position >= forward.from;
    if (!owed && !(goesAlong && lacks({ has: forward.has, owed: ceiling }, parsed))) continue;
    const signed = { id: row.id, statement: parsed };
    const share = group
      ? await shareWith(history, peer, signed, group, periods.slice(0, period + 1))
      : 'whole';
    // Others' statements from before the two met here go only if they are asked for by id.
    const bygone = share !== 'whole' && parsed.from.id !== me && position < (periods[period]?.since ?? 0);
    if (!share || share === 'unsure' || bygone) continue;

    const next = siblingDevice(peer) ? mirrored(entry, row) : entryFor(entry, row, share, group);
    const hasMedia = share === 'whole' && !!mediaOf(verified?.content);
    const heavy = hasMedia || (next.body.length > FORWARDED_BODY_CHARACTERS && parsed.type !== 'roster');
    if (!owed && (share !== 'whole' || (onlyWhole && (heavy || row.coming)))) continue;
    if (!owed && heavy) Object.assign(next, { body: '', coming: true });
    characters += next.statement.length + next.body.length;
    if (batch.entries.length > 0 && characters > (enclosed ? ENCLOSED_CHARACTERS : BATCH_CHARACTERS))
      return { ...batch, last: position - 1 };
    batch.entries.push(next);
    if (parsed.type === 'receipt' && parsed.from.id === me) batch.receipt = { at: position, seq: parsed.seq };
    if (owed && hasMedia) return { ...batch, last: position, files: [row.id] };
  }
  return batch;
}

/** An author who waits for their own body says that it is gone, unless its device may yet bring it. Else all would wait. */
export function withLastWord(entry: PacketEntry, own: Own): PacketEntry {
  const { from, device } = entry.coming ? parseStatement(entry.statement) : {};
  const isGone = from?.id === own.id && !own.circle?.devices.some(({ chain }) => chain === device);
  return isGone ? { ...entry, coming: undefined } : entry;
}

/** For another of the user's devices, which takes it as it stands here. */
export function mirrored({ verified }: Entry, row: Rows['entries']): PacketEntry {
  const { statement, signature, early, held, lapsed, coming, outside, arrived } = row;
  return {
    statement,
    signature,
    body: verified?.envelope.body ?? '',
    early,
    held,
    lapsed,
    coming,
    outside,
    arrived,
  };
}

export function entryFor(
  { verified }: Entry,
  { statement, signature, early, held, coming }: Rows['entries'],
  share: Share,
  group: Group | undefined,
): PacketEntry {
  const body = share === 'whole' ? (verified?.envelope.body ?? '') : '';
  const lapsed = verified && group?.hasLapsed(verified.statement) ? group.inForce : undefined;
  if (share === 'whole') return { statement, signature, body, lapsed, coming: coming ?? early ?? held };
  if (share === 'unsure') return { statement, signature, body, lapsed };
  return { statement, signature, body, lapsed, early: true, held: share === 'past' || held };
}
