import { changeGroup, type GroupChange } from '../../core/groups/changeGroup.ts';
import { createGroup } from '../../core/groups/createGroup.ts';
import { readGroup } from '../../core/reading/groups.ts';
import { readChat } from '../../core/stored/chats.ts';
import type { Core } from '../../core/stored/Core.ts';
import type { Route } from '../../core/writing/sending.ts';
import { CountersignError } from '../../error.ts';
import type { Party } from '../../messages/statement.ts';
import { cleanUsername, nameKey } from '../../messages/username.ts';
import { quoted } from '../../messages/visible.ts';
import { notAllowed } from '../../rules/rights.ts';
import { stringIn, stringsIn } from './arguments.ts';
import { choose, findPeople, type Found } from './finding.ts';
import { openWayTo } from './openWayTo.ts';

export async function foundGroup(core: Core, me: Party, name: unknown, members: unknown): Promise<Found> {
  const title = cleanUsername(stringIn(name, 'name'));
  const people = await findPeople(core, me, stringsIn(members, 'members'));
  const others = people.filter(({ id }) => id !== me.id);
  const id = await createGroup(core, me, title, others);
  // The roster in force is looked up for each statement.
  return { route: { from: me, to: { id, name: title, roster: null } } };
}

export async function addMember(core: Core, route: Route, person: unknown): Promise<void> {
  const wanted = stringIn(person, 'person');
  const members = await membersOf(core, route);
  const add = await findPeople(core, route.from, [wanted]);
  if (!members.some(({ id }) => id === add[0]?.id)) await changeRoster(core, route, { add });
}

export async function removeMember(core: Core, route: Route, person: unknown): Promise<void> {
  const wanted = stringIn(person, 'person');
  const members = (await membersOf(core, route)).map((to) => ({ to, rank: 0 }));
  if (!members.some(({ to }) => to.id === wanted || nameKey(to.name) === nameKey(wanted)))
    throw new CountersignError('not-a-member', `${quoted(wanted)} is not in this group.`);
  await changeRoster(core, route, { remove: choose(members, wanted).to.id });
}

export async function changeRoster(core: Core, route: Route, change: GroupChange): Promise<void> {
  checkIsGroup(route);
  await openWayTo(core, route);
  await changeGroup(core, route, change);
}

async function membersOf(core: Core, route: Route): Promise<Party[]> {
  checkIsGroup(route);
  return (await readGroup(core, await readChat(core.store, route.to.id))).group.current?.members ?? [];
}

function checkIsGroup({ to }: Route): void {
  if (to.roster === undefined) throw notAllowed('This chat is not a group.');
}
