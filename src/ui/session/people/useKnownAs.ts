import type { Party } from '../../../messages/statement.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { useUsers, type Users } from './users.ts';
import { verification } from './verification.ts';

/** How the reader knows someone whom a forward names. */
export interface Known {
  /** The last two are for the reader of a proof, who has keys and need have no contacts. */
  as: 'you' | 'confirmed' | 'unconfirmed' | 'stranger' | 'trusted' | 'untrusted';
  /** The name under which the reader knows this id, if they do. */
  name?: string;
  /** The name could be taken for that of someone else whom the reader knows. */
  lookalike?: boolean;
  /** The forward leads from the keys that the reader knows to one that they do not. */
  newKey?: boolean;
}

/** A signer comes with their `keys`, oldest first. One who is only addressed has none. */
export type KnownAs = (party: Party & { keys?: readonly string[]; borrows?: boolean }) => Known;

export function useKnownAs(me: Identity): KnownAs {
  return knownTo(me, useUsers());
}

/** By id, which is a first key's fingerprint, and never by name or by a later key. */
export function knownTo(me: Identity, { all, lookalikes }: Users): KnownAs {
  return ({ id, name, keys = [] }) => {
    const user = all.find((each) => each.id === id);
    const lookalike = lookalikes({ id, name: user?.name ?? name }, me.nicknames).length > 0;
    if (!user) return { as: 'stranger', lookalike };
    const newKey = keys.some((key) => !user.keyring?.find(key));
    const facts = { name: user.name, lookalike, newKey };
    if (id === me.id) return { as: 'you', ...facts };
    if (verification(me, user) === 'verified' && !newKey) return { as: 'confirmed', ...facts };
    // Anyone can become a stored user, by asking to talk or by being put in a group.
    return { as: user.local || me.contacts[id] === 'accepted' ? 'unconfirmed' : 'stranger', ...facts };
  };
}
