import { expect, test } from 'vitest';
import { changeKey } from '../../../src/core/writing/keyChanges.ts';
import { keyCode } from '../../../src/crypto/keyCode.ts';
import { safetyNumber } from '../../../src/crypto/safetyNumber.ts';
import { refusalOf } from '../../../src/ui/session/people/refusalOf.ts';
import { keysOf, world } from '../../support/world.ts';

const w = await world();
await changeKey(w.core, w.party('bob'), { next: await keysOf('bob, later') });
const users = await w.core.directory.all();
const [alice, bob, carol] = users;
const now = bob.key.fingerprint;
const number = (a, b) => safetyNumber(a, b).join('');
const scan = (text) => refusalOf(text, alice, bob, users);

test('a contact’s own code, or the pair’s safety number, confirms their present key', () => {
  expect([keyCode(bob.id, now), number(now, alice.id)].map(scan)).toEqual([undefined, undefined]);
});

test.each([
  ['another contact’s code', keyCode(carol.id, carol.id), /another person, whom you know as “carol”/],
  ['a stranger’s code that names the contact’s key', keyCode('f'.repeat(64), now), /another person\./],
  ['the contact’s id with another’s key', keyCode(bob.id, carol.id), /key that you have not received/],
  ['the user’s own code', keyCode(alice.id, alice.id), /your own code/],
  ['the code of an old key', keyCode(bob.id, bob.id), /old key/],
  ['the number of an old key', number(alice.id, bob.id), /old key/],
  ['the number of another contact', number(alice.id, carol.id), /“carol”/],
  ['the contact’s number with someone else', number(now, carol.id), /another chat/],
  ['a code that is cut short', keyCode(bob.id, now).slice(0, -1), /not a code that confirms/],
  ['a later version', 'countersign-code/2/x', /newer Countersign/],
  ['the contact’s invite', `https://example.org/#/invite/${bob.id}/`, /This is an invite/],
  ['a menu', 'https://example.org/menu', /not a code that confirms/],
])('%s is refused with the reason', (_, text, reason) => {
  expect(scan(text)).toMatch(reason);
});
