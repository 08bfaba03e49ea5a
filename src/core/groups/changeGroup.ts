import { CountersignError } from '../../error.ts';
import { checkRosterSize, isMember, nextRoster } from '../../messages/roster.ts';
import type { Party } from '../../messages/statement.ts';
import { cleanUsername } from '../../messages/username.ts';
import type { Core } from '../stored/Core.ts';
import { withId } from '../stored/Directory.ts';
import { deliver, type Route } from '../writing/sending.ts';

export interface GroupChange {
  name?: string | undefined;
  add?: readonly Party[];
  remove?: string | readonly string[];
}

/** An admin who leaves hands the group to its longest-standing member. */
export function changeGroup(
  core: Core,
  route: Route,
  { name, add = [], remove }: GroupChange,
): Promise<string> {
  const newName = name === undefined ? undefined : cleanUsername(name);
  return deliver(core, route, async ({ staging, users }) => {
    const group = await staging.group(route.to.id);
    const { current: before, left } = group;
    if (!before) throw new CountersignError('unknown-receiver', 'There is no such group.');
    if (remove === route.from.id && remove !== before.admin) return { type: 'leave', fields: {} };
    const members = [
      ...before.members.filter(({ id }) => ![remove].flat().includes(id)),
      ...add.filter(({ id }) => !isMember(before, id)),
    ];
    checkRosterSize({ members });
    for (const party of add) withId(users, 'receiver', party);
    const admin = isMember({ members }, before.admin) ? before.admin : (members[0]?.id ?? before.admin);
    return {
      type: 'roster',
      fields: {
        ...nextRoster(before, { name: newName ?? before.name, members, admin, left }),
        returned: members.flatMap(({ id }) => (group.wasEverOut(id) ? id : [])),
      },
    };
  });
}
