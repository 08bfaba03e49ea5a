import { screen } from '@testing-library/react';
import { afterEach, expect, test, vi } from 'vitest';
import { Invites } from '../../../src/server/app/Invites.ts';
import { Relays } from '../../../src/server/app/Relays.ts';
import { readCard } from '../../../src/sync/card.ts';
import { inviteHash, makeInvite } from '../../../src/sync/inviteLink.ts';
import { ownCard } from '../../../src/sync/own/ownCard.ts';
import { renderApp } from '../../support/render.tsx';
import { world } from '../../support/world.ts';

const THEIRS = { url: 'https://theirs.example/' };
const OWN = { url: 'https://own.example/', token: 'sesame' };

// The lock for the connections is never granted, so no relay is dialled.
Object.defineProperty(navigator, 'locks', {
  value: { request: () => new Promise(() => {}) },
  configurable: true,
});
afterEach(() => vi.restoreAllMocks());

/** Alice, with this relay, has Bob's invite open. */
async function invited(own) {
  const [w, far] = [await world(['alice']), await world(['bob'])];
  const relays = new Relays(w.server);
  if (own) await relays.choose(w.ids.alice, own);
  const invite = await makeInvite(far.core, far.ids.bob, THEIRS);
  const card = await readCard((await ownCard(far.core, far.ids.bob, { relay: THEIRS.url })).jws, far.ids.bob);
  vi.spyOn(Invites.prototype, 'open').mockResolvedValue({ invite, card });
  return {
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
