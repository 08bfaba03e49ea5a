import { randomId } from '../../crypto/bytes.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { toCanonical } from '../../messages/canonical.ts';
import { checkRosterSize, groupId, nextRoster } from '../../messages/roster.ts';
import type { Party } from '../../messages/statement.ts';
import { cleanUsername } from '../../messages/username.ts';
import type { Core } from '../stored/Core.ts';
import { deliver } from '../writing/sending.ts';

/** Gives the group's id. The founder is its admin. */
export async function createGroup(
  core: Core,
  founder: Party,
  name: string,
  others: readonly Party[],
): Promise<string> {
  const fields = nextRoster(undefined, {
    name: cleanUsername(name),
    members: [founder, ...others],
    admin: founder.id,
    left: [],
  });
  checkRosterSize(fields);
  const salt = randomId();
  const id = await groupId(founder.id, await sha256(toCanonical({ ...fields, salt })));
  await deliver(core, { from: founder, to: { id, name: fields.name, roster: null } }, () => ({
    type: 'roster',
    fields,
    salt,
  }));
  return id;
}
