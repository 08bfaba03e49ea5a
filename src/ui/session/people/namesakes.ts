import type { Party } from '../../../messages/statement.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { calledBy } from './calledBy.ts';
import type { Users } from './users.ts';
import { verification } from './verification.ts';

/** A name that is still being typed has no id. */
export interface Named {
  name: string;
  id?: string;
}

/** Whether a name is shown with the start of its id. Someone confirmed keeps theirs bare beside one who is not. */
export function needsMark(me: Identity | undefined, users: Users, user: Party): boolean {
  const name = calledBy(me, user);
  // The app's own word for the user.
  if (/^you$/i.test(name) && user.id !== me?.id) return true;
  const others = namesakes(me, users, { id: user.id, name });
  if (others.length === 0) return false;
  const stored = users.all.find(({ id }) => id === user.id);
  return !stored || !isCertain(me, stored) || others.some((other) => isCertain(me, other));
}

/** Those whose name this user may have borrowed. The warning is the newcomer's, until they are confirmed or blocked. */
export function borrowedFrom(me: Identity | undefined, users: Users, user: Named): Identity[] {
  const others = namesakes(me, users, user);
  const stored = users.all.find(({ id }) => id === user.id);
  if (!stored) return others;
  if (isCertain(me, stored) || isBlocked(me, stored)) return [];
  // Having asked to talk, or been put in a group, before a contact came must not spare anyone the warning.
  return others.filter(
    (other) => other.order < stored.order || (isContact(me, other) && !isContact(me, stored)),
  );
}

function namesakes(me: Identity | undefined, { lookalikes }: Users, user: Named): Identity[] {
  return lookalikes(user, me?.nicknames).filter((other) => !isBlocked(me, other));
}

function isCertain(me: Identity | undefined, user: Identity): boolean {
  return !!me && (user.id === me.id || verification(me, user) === 'verified');
}

function isBlocked(me: Identity | undefined, { id }: Identity): boolean {
  return me?.contacts[id] === 'blocked';
}

function isContact(me: Identity | undefined, { id, local }: Identity): boolean {
  return local || me?.contacts[id] === 'accepted';
}
