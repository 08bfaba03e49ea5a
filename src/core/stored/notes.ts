import * as v from 'valibot';
import { Count, Sha256 } from '../../messages/canonical.ts';
import { furthest, VersionVector } from '../../messages/chain.ts';
import { wellFormed } from '../../storage/schema.ts';
import type { Change } from '../../storage/Store.ts';
import type { Core } from './Core.ts';
import { openJsonRow, sealRow } from './sealedRows.ts';

const Word = v.object({ epoch: Count, knows: Count, confirmed: VersionVector });

/** What a user's devices tell each other of a chat, besides its statements. It only grows, so any order gives the same. */
export const Notes = v.object({
  /** What the user has been shown. */
  read: VersionVector,
  /** How much of each device's chain relays have taken for everyone. */
  sent: VersionVector,
  /** What people have confirmed where not every device hears it: on the first release, or before one was linked. */
  words: v.record(Sha256, Word),
});

export type Notes = v.InferOutput<typeof Notes>;
export type Word = v.InferOutput<typeof Word>;

export const NO_NOTES: Notes = { read: {}, sent: {}, words: {} };

const idOf = (user: string, chat: string): string => `${user}/notes/${chat}`;

/** Nothing until another device has spoken of the chat. */
export async function readNotes(core: Core, user: string, chat: string): Promise<Notes | undefined> {
  const row = await core.store.get('deliveries', idOf(user, chat));
  return wellFormed(Notes, await openJsonRow(core, 'deliveries', row));
}

export function notesChange(core: Core, user: string, chat: string, notes: Notes): Promise<Change> {
  return sealRow(core, 'deliveries', idOf(user, chat), JSON.stringify(notes));
}

/** The same string as `one` if `other` adds nothing to it. */
export function joinNotes(one: Notes, other: Notes): Notes {
  const words = { ...one.words };
  for (const [peer, word] of Object.entries(other.words)) words[peer] = joinWords(words[peer] ?? word, word);
  return { read: furthest(one.read, other.read), sent: furthest(one.sent, other.sent), words };
}

export function joinWords(one: Word, other: Word): Word {
  const { epoch, knows, confirmed } = other.epoch > one.epoch ? other : one;
  return one.epoch === other.epoch
    ? { epoch, knows: Math.max(knows, other.knows), confirmed: furthest(confirmed, other.confirmed) }
    : { epoch, knows, confirmed };
}

export function addsTo(one: Notes, other: Notes): boolean {
  return JSON.stringify(joinNotes(one, other)) !== JSON.stringify(one);
}
