import * as v from 'valibot';
import { Count } from '../../messages/canonical.ts';
import { VersionVector } from '../../messages/chain.ts';
import { Claim } from '../packet.ts';

/** How much of one parcel one relay has. */
export const Upload = v.object({
  /** A statement's id, or an enclosure's hash, and the relay's store. */
  name: v.string(),
  store: v.string(),
  claim: Claim,
  parts: Count,
  begun: Count,
  chat: v.string(),
  /** It can go once these people have confirmed this much. Without `until`, it stays until it expires. */
  readers: v.array(v.string()),
  until: v.optional(VersionVector),
});

export type Upload = v.InferOutput<typeof Upload>;

export const parcelsPrefix = (user: string): string => `${user}/parcels/`;
