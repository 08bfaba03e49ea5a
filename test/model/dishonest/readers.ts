import { withContacts, withKeys } from '../../support/reader.ts';
import { WITNESS } from './additions.ts';

/**
 * Both have a key of everyone's. Nothing can help one who trusts a stolen key and has not heard of the theft, so the
 * stranger has none from before a theft.
 */
export async function readersOf({ people, stolen }, dice) {
  const users = people.map(({ user }) => user);
  const safe = ({ keys }) =>
    keys.slice(keys.findLastIndex((key) => stolen.some((each) => each.key === key)) + 1);
  const [given, compared] = [
    users.map((user) => dice.pick(safe(user))),
    users.map(({ keys }) => dice.pick(keys)),
  ];
  const witnessed = (options) => ({ ...options, given: { ...options.given, anchors: [WITNESS.anchor] } });
  return [
    { kind: 'stranger', keys: given, options: witnessed(withKeys(given)) },
    { kind: 'contact', keys: compared, options: witnessed(await withContacts(users, compared)) },
  ];
}
