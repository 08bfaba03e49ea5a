import { screen, within } from '@testing-library/react';
import { expect, test } from 'vitest';
import { Forwards } from '../../../src/server/app/Forwards.ts';
import { lookalikesAmong } from '../../../src/messages/lookalikes.ts';
import { knownTo } from '../../../src/ui/session/people/useKnownAs.ts';
import { disown } from '../../support/disowning.ts';
import { forged } from '../../support/forger.ts';
import { renderApp } from '../../support/render.tsx';
import { keyOf, signed, userOf } from '../../support/signing.ts';
import { text, world } from '../../support/world.ts';

const shows = (element, words) => expect.poll(() => element.textContent).toMatch(words);
const PROVEN = { name: /, forwarded with proof$/ };
const DESCRIBED = { description: 'Forwarded with proof' };

async function realFields(w) {
  const id = await w.post('alice', 'bob', text('I owe you 50'));
  return (await new Forwards(w.server, w.view('alice', 'bob')).prepare([id]))[0].fields;
}

test('only a real forward is marked as one, in the chat, in quotes, in the list and in search', async () => {
  const w = await world();
  const fields = await realFields(w);
  const typed = await w.post('bob', 'carol', text(fields.text));
  const false_ = await w.post('bob', 'carol', text('I owe you 500', { forward: fields.forward }));
  const { user } = renderApp(w, { as: 'carol', chat: 'bob' });
  const log = within(await screen.findByRole('log'));
  await shows(await log.findByRole('note'), /not a proven forward\. Its words are not those/);
  await screen.findByRole('link', { name: /Unproven I owe you 500/ });
  expect(log.queryByRole('group')).toBeNull();
  expect(screen.queryByRole('link', DESCRIBED)).toBeNull();

  const real = await w.post('bob', 'carol', { type: 'text', fields });
  const bubble = await log.findByRole('article', PROVEN);
  await shows(bubble, /From alice Contact, not confirmed.*To bob.*I owe you 50/);
  await shows(await screen.findByRole('link', DESCRIBED), /Forwarded\s+I owe you 50/);
  for (const replyTo of [typed, false_, real]) await w.post('carol', 'bob', text('Really?', { replyTo }));
  await expect.poll(() => log.queryAllByRole('button', { name: /I owe you/ })).toHaveLength(3);
  expect(log.getAllByRole('button', DESCRIBED)).toHaveLength(1);

  await user.type(screen.getByRole('searchbox'), 'owe');
  const results = within(await screen.findByRole('region', { name: 'Search results' }));
  await expect.poll(() => results.queryAllByRole('link')).toHaveLength(3);
  expect(results.getAllByRole('link', DESCRIBED)).toHaveLength(1);

  await disown(w, 'alice');
  await shows(bubble, /Disputed: the key that signed has been replaced/);
});

test('a fresh key under a contact’s name is a stranger, and a contact under another name is that contact', async () => {
  const w = await world();
  const [bob, fresh] = [userOf('bob', await keyOf('bob')), userOf('аlice', await keyOf('spare'))];
  const to = userOf('carol', await keyOf('carol'));
  for (const author of [fresh, { ...bob, name: 'alice' }]) {
    const fields = await forged([signed(author, { to, fields: { text: 'Pay bob' } })]);
    await w.post('bob', 'carol', { type: 'text', fields });
  }
  renderApp(w, { as: 'carol', chat: 'bob' });
  await expect.poll(() => screen.queryAllByRole('article', PROVEN)).toHaveLength(2);
  const [first, second] = screen.getAllByRole('article', PROVEN);
  await shows(first, /From аlice \w{8} Not a contact This name looks like.*To carol You/);
  await shows(second, /From bob Contact, not confirmed Goes by “alice”/);
});

test('being stored makes nobody a contact, and a verified one is so only with the key that was compared', () => {
  const person = (id) => ({ id, name: id, key: { fingerprint: id }, keyring: { find: (key) => key === id } });
  const me = { ...person('me'), verified: { ada: 'ada' }, contacts: { ada: 'accepted', mal: 'request' } };
  const all = [me, person('ada'), person('mal')];
  const knownAs = knownTo(me, { all, lookalikes: lookalikesAmong(all) });
  expect(knownAs({ id: 'ada', name: 'ada', keys: ['ada'] }).as).toBe('confirmed');
  expect(knownAs({ id: 'ada', name: 'ada', keys: ['ada', 'new'] })).toMatchObject({
    as: 'unconfirmed',
    newKey: true,
  });
  expect(knownAs({ id: 'mal', name: 'mal', keys: ['mal'] }).as).toBe('stranger');
  expect(knownAs({ id: 'made up', name: 'ada', keys: ['made up', 'ada'] }).as).toBe('stranger');
});
