import { screen } from '@testing-library/react';
import { afterEach, expect, test, vi } from 'vitest';
import { Invites } from '../../../src/server/app/Invites.ts';
import { Relays } from '../../../src/server/app/Relays.ts';
import { readCard } from '../../../src/sync/card.ts';
import { inviteHash, makeInvite } from '../../../src/sync/inviteLink.ts';
import { ownCard } from '../../../src/sync/own/ownCard.ts';
import { sampleIds } from '../../../src/ui/session/people/sampleUsers.ts';
import { renderApp } from '../../support/render.tsx';
import { world } from '../../support/world.ts';

const THEIRS = { url: 'https://theirs.example/' };
const OWN = { url: 'https://own.example/', token: 'sesame' };

// The lock for the connections is never granted, so no relay is dialled.
Object.defineProperty(navigator, 'locks', {
  value: { request: () => new Promise(() => {}) },
  configurable: true,
});
afterEach(() => {
  vi.restoreAllMocks();
  sampleIds.set(undefined);
});

/** Alice, with this relay, has Bob's invite open. */
async function invited(own, { sample = false } = {}) {
  const [w, far] = [await world(['alice']), await world(['bob'])];
  sampleIds.set(sample ? w.ids.alice : undefined);
  const relays = new Relays(w.server);
  if (own) await relays.choose(w.ids.alice, own);
  const invite = await makeInvite(far.core, far.ids.bob, THEIRS);
  const card = await readCard((await ownCard(far.core, far.ids.bob, { relay: THEIRS.url })).jws, far.ids.bob);
  vi.spyOn(Invites.prototype, 'open').mockResolvedValue({ invite, card });
  return {
    w,
    far,
    relay: () => relays.chosenBy(w.ids.alice),
    ...renderApp(w, { as: 'alice', hash: inviteHash(invite) }),
  };
}

test.each([
  ['another relay', OWN, /relay, theirs.example. You stay on your own, own.example/, OWN],
  ['the same relay', THEIRS, /sealed through theirs.example\.$/, THEIRS],
  ['no relay', undefined, /theirs.example, which becomes your relay/, THEIRS],
])('an invite tells someone with %s where they will be', async (_, own, words, after) => {
  const { user, relay } = await invited(own);
  await screen.findByText(words);
  await user.click(screen.getByRole('button', { name: 'Connect as alice' }));
  await screen.findByRole('log');
  expect((await relay()).url).toBe(after.url);
});

test('changing the relay keeps contacts, and does not hand the old token to the new relay', async () => {
  const w = await world(['alice']);
  const relays = new Relays(w.server);
  await relays.choose(w.ids.alice, OWN);
  const { user } = renderApp(w, { as: 'alice', hash: '#/settings' });
  const address = await screen.findByLabelText('Relay address');
  expect(address).toHaveAccessibleDescription(/you keep them if you change yours/);
  expect(screen.getByLabelText(/^Join token/)).toHaveValue('sesame');
  await user.clear(address);
  await user.paste(THEIRS.url);
  await user.click(screen.getByText('Save relay'));
  await expect.poll(() => relays.chosenBy(w.ids.alice)).toEqual(THEIRS);
});

test.each([
  ['a user of the sample is not offered', true],
  ['a real user can be passed over', false],
])('on an invite %s, and the new name is the one that connects', async (_, sample) => {
  const { w, far, user } = await invited(undefined, { sample });
  if (!sample) await user.click(await screen.findByRole('button', { name: 'Use another name' }));
  const name = await screen.findByRole('textbox', { name: 'Username' });
  expect(screen.queryByRole('button', { name: /Connect as/ })).toBeNull();
  expect(document.querySelector('.fingerprint')).not.toBeVisible();
  await user.type(name, 'Ada{Enter}');
  await screen.findByRole('log');
  const connected = (await w.core.directory.all()).filter(({ contacts }) => contacts[far.ids.bob]);
  expect(connected.map(({ name }) => name)).toEqual(['Ada']);
});

test('with a relay, adding someone invites them, and a second user here is the lesser action', async () => {
  const w = await world(['alice']);
  await new Relays(w.server).choose(w.ids.alice, OWN);
  const { user } = renderApp(w, { as: 'alice' });
  await screen.findByRole('button', { name: 'Make a second user here' });
  await user.click(screen.getByRole('button', { name: 'Add someone to talk to' }));
  await screen.findByRole('textbox', { name: 'Invite link' });
});

test('someone who invites from the sample first gives their own name', async () => {
  const w = await world(['alice']);
  sampleIds.set(w.ids.alice);
  const { user } = renderApp(w, { as: 'alice' });
  await user.click(await screen.findByRole('button', { name: 'Invite' }));
  await user.type(await screen.findByRole('textbox', { name: 'Username' }), 'Ada{Enter}');
  await screen.findByRole('textbox', { name: 'Relay address' });
  expect(screen.getByRole('button', { name: /Switch user/ })).toHaveTextContent('Ada');
});
