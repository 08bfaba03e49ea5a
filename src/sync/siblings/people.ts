import { historiesOf, joinHistories } from '../../core/identity/keyHistories.ts';
import { newUserRow } from '../../core/identity/registration.ts';
import { readKeyring } from '../../core/stored/Directory.ts';
import { isGroupChat, membersOf } from '../../messages/chain.ts';
import { parseStatement } from '../../messages/statement.ts';
import { UserRow, wellFormed, type Rows } from '../../storage/schema.ts';
import { readCard } from '../card.ts';
import type { PacketEntry, Person } from '../packet.ts';
import type { Post } from '../Post.ts';

/** The keys of any more signers are asked for. */
const CHARACTERS = 450_000;

export function personIn({ id, name, publicKeys, keyRecords, rivals }: Rows['users']): Person {
  return { id, name, publicKeys, keyRecords, rivals };
}

/** Those whom another device must know to admit these entries. */
export async function peopleFor(
  { core, user }: Post,
  chat: string,
  entries: readonly PacketEntry[],
): Promise<Person[]> {
  if (entries.length === 0) return [];
  const ids = isGroupChat(chat)
    ? entries.map(({ statement }) => parseStatement(statement).from.id)
    : membersOf(chat);
  const people: Person[] = [];
  for (const id of new Set(ids)) {
    const row = wellFormed(UserRow, await core.store.get('users', id));
    if (row && (id !== user || row.rivals)) people.push(personIn(row));
  }
  let characters = 0;
  return people.filter((each) => (characters += JSON.stringify(each).length) <= CHARACTERS);
}

/** Makes them known here, or adds to their keys. The keys in use by a user of this browser never change so. */
export async function keepPeople({ core, cards }: Post, people: readonly Person[]): Promise<void> {
  if (people.length === 0) return;
  await core.store.exclusive(async () => {
    const rows = await core.directory.rows();
    const changed: Rows['users'][] = [];
    for (const person of people) {
      const row = rows.find(({ id }) => id === person.id) ?? newUserRow([...rows, ...changed], person, []);
      const isSame = (other: Rows['users']): boolean => keysIn(other) === keysIn(row);
      if (row.name !== person.name || isSame({ ...row, ...person })) continue;
      const [ours, theirs] = await Promise.all(
        [row, person].map((each) => readKeyring(each).catch(() => undefined)),
      );
      if (!theirs || (row.local && !ours?.continues(theirs))) continue;
      const joined = { ...row, ...historiesOf(await joinHistories(ours, theirs)) };
      if (!isSame(joined)) changed.push(joined);
    }
    await core.store.write(changed.map((put) => ({ table: 'users', put })));
  });
  for (const { id, card: jws } of people) {
    const card = jws && (await readCard(jws, id).catch(() => undefined));
    if (card) await cards.keep(card);
  }
}

const keysIn = ({ publicKeys, keyRecords, rivals }: Rows['users']): string =>
  JSON.stringify([publicKeys, keyRecords, rivals]);
