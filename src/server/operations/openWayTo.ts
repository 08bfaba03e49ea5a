import { setRelation } from '../../core/identity/choices.ts';
import { everyoneIn } from '../../core/reading/groups.ts';
import type { Core } from '../../core/stored/Core.ts';
import type { Route } from '../../core/writing/sending.ts';
import { CountersignError } from '../../error.ts';
import { chatOf } from '../../messages/chain.ts';
import { quoted } from '../../messages/visible.ts';
import { notAllowed } from '../../rules/rights.ts';

/** Refuses to write where it could never arrive. Writing to a person makes them a contact, or it would not be sent. */
export async function openWayTo(core: Core, route: Route): Promise<void> {
  const { from, to } = route;
  const users = await core.directory.rows();
  const [me, other] = [from, to].map((party) => users.find(({ id }) => id === party.id));
  if (!me || other?.local) return;
  if (me.moved !== undefined) {
    const people = await everyoneIn(core, chatOf(route));
    if (people.some((person) => !users.some(({ id, local }) => local && id === person))) throw moved(me.name);
  }
  const relation = me.contacts[to.id];
  if (!other || relation === 'accepted') return;
  if (relation === 'blocked') throw notAllowed(`${quoted(to.name)} is blocked.`);
  if (other.card === undefined && !relation)
    throw new CountersignError('unknown-receiver', `No way is known to reach ${quoted(to.name)}.`);
  await setRelation(core, from.id, to.id, 'accepted');
}

export function moved(name: string): CountersignError {
  return notAllowed(
    `${quoted(name)} has moved to another device, or this one was unlinked. Link it, or restore a backup from there.`,
  );
}
