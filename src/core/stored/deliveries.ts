import * as v from 'valibot';
import { Count } from '../../messages/canonical.ts';
import { VersionVector } from '../../messages/chain.ts';
import { SealedRow, wellFormed } from '../../storage/schema.ts';
import { startingWith } from '../../storage/Store.ts';
import type { Core } from './Core.ts';
import { Notes } from './notes.ts';
import { openJsonRow, sealRow } from './sealedRows.ts';

export const Ahead = v.object({ reach: VersionVector, without: v.array(v.string()) });

/** What was deposited and is not yet confirmed. */
const Flight = v.object({
  /** When the first and the last envelope were stored, and by mailbox the relay's number for the last. */
  since: Count,
  at: Count,
  seqs: v.optional(v.record(v.string(), Count)),
  /** How often the receiver has been asked since they last confirmed anything. */
  asks: Count,
  /** The epochs of the sender's card and the receiver's, and what tells whether it can still be opened. */
  epochs: v.string(),
  sealedTo: v.string(),
});

const Progress = v.object({
  /** What the receiver has signed for having, and the epoch of the card that they signed it under. */
  confirmed: VersionVector,
  epoch: Count,
  /** What they have beyond that, while the bodies of some are still on their way. */
  ahead: v.optional(Ahead),
  /** The epoch of the sender's card that the receiver has. */
  knows: Count,
  /** The position up to which a relay has stored the sender's statements, and that relay's store. */
  sent: Count,
  store: v.string(),
  /** In a group, which of the two people's periods `sent` is about. */
  stint: Count,
  /** The statements among those whose media has yet to follow, and how many of its chunks need not. */
  files: v.optional(v.array(v.object({ id: v.string(), chunks: Count }))),
  /** The sender's newest receipt among those. */
  receipt: v.optional(v.object({ at: Count, seq: Count })),
  flight: v.optional(Flight),
  /** When the receiver was last asked for something that is missing here, and how often since they were heard from. */
  needed: v.optional(v.object({ at: Count, count: Count })),
  /** Why nothing can be deposited for now. */
  trouble: v.optional(v.string()),
  /** By the receiver's word, the relays that the group's members use. */
  relays: v.optional(v.array(v.string())),
  /** The receiver's signature that the two are contacts, and whether they last said that they lack the sender's. */
  pass: v.optional(v.string()),
  lacksPass: v.optional(v.boolean()),
  /** Since when all that is unconfirmed has been someone else's to bring. */
  doubted: v.optional(Count),
  /** To another of the user's devices: the notes and how many choices it has shown, and what it was last told. */
  notes: v.optional(Notes),
  choices: v.optional(Count),
  told: v.optional(v.string()),
  /** By their numbers in each device's log of stamps: those that it has confirmed and was sent, and its own that are here. */
  stamps: v.optional(Count),
  stampsSent: v.optional(Count),
  hasStamps: v.optional(Count),
});

/** How far one user's chat has got to one person on another device. The chat itself is the outbox. */
export type Progress = v.InferOutput<typeof Progress>;

/** Another of the user's own devices, where a receiver is named. */
export const siblingId = (user: string, device: string): string => `${user}.${device}`;
export const personOf = (peer: string): string => peer.slice(0, 64);
/** Nothing for another person. */
export const siblingDevice = (peer: string): string | undefined => peer.split('.')[1];

export const deliveriesPrefix = (user: string, chat: string): string => `${user}/${chat}/`;

export const NO_PROGRESS: Progress = { confirmed: {}, epoch: 0, knows: 0, sent: 0, store: '', stint: 0 };

export async function saveProgress(core: Core, id: string, progress: Progress): Promise<void> {
  await core.store.write([await sealRow(core, 'deliveries', id, JSON.stringify(progress))]);
}

/** By receiver. */
export async function readAllProgress(
  core: Core,
  user: string,
  chat: string,
): Promise<Map<string, Progress>> {
  const prefix = deliveriesPrefix(user, chat);
  const rows = (await core.store.list('deliveries', startingWith(prefix))).flatMap(
    (row) => wellFormed(SealedRow, row) ?? [],
  );
  const all = await Promise.all(
    rows.map(async (row) => {
      const progress = await open(core, row);
      return progress ? [[row.id.slice(prefix.length), progress] as const] : [];
    }),
  );
  return new Map(all.flat());
}

async function open(core: Core, stored: unknown): Promise<Progress | undefined> {
  return wellFormed(Progress, await openJsonRow(core, 'deliveries', stored));
}
