import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildBackup } from '../../src/backup/buildBackup.ts';
import { changeGroup } from '../../src/core/groups/changeGroup.ts';
import { createGroup } from '../../src/core/groups/createGroup.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { exportProof, verifyProof } from '../../src/index.ts';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { connect, device, eventually, pair } from '../support/devices.ts';
import { fork } from '../support/disowning.ts';
import { unpack } from '../support/proofs.ts';
import { relayHere, relayProcess } from '../support/relay.ts';
import { useBrowser } from '../support/session.ts';
import { scratch } from '../support/tools.ts';
import { about, keysOf, text, world } from '../support/world.ts';

const session = useBrowser();
const { path } = scratch();
const PASS = 'correct horse';
const SLOW = { timeout: 240_000 };

const connected = (page) =>
  page.locator('.sidebar').getByRole('status').filter({ hasText: 'Connected' }).waitFor();
const seal = (page, name) => a.button(a.bubble(page, 'I owe you'), name);

async function withKey(name) {
  const page = await session.open();
  await page.getByText('Key options').click();
  await page.getByText('Bring my own').click();
  await page.getByRole('textbox', { name: 'Private key' }).fill((await keysOf(name)).privateKey);
  await a.createUser(page, name);
  return page;
}

async function join(page, relay) {
  await a.openMain(page, 'Settings');
  await page.getByRole('textbox', { name: 'Relay address' }).fill(relay.url);
  await a.button(page, 'Save relay').click();
  await connected(page);
}

async function accept(page, inviter) {
  await a.button(inviter, 'Invite').click();
  const link = await inviter.getByRole('textbox', { name: 'Invite link' }).inputValue();
  await a.button(inviter, 'Close').click();
  await page.goto(session.url + new URL(link).hash);
  await a.button(page, /^Connect as/).click();
  await a.messageBox(page).waitFor();
}

async function restored(file) {
  const page = await session.open();
  await a.button(page, 'Restore a backup').click();
  await a.upload(page, a.button(page, 'Choose backup file'), file);
  await page.getByLabel('Backup passphrase').fill(PASS);
  await a.button(page, 'Restore').click();
  await a.button(page, 'Done').click({ timeout: 60_000 });
  return page;
}

async function holding({ core }) {
  const buffer = Buffer.from(await (await buildBackup(core, PASS)).file.arrayBuffer());
  return restored({ name: 'backup.age', mimeType: 'application/octet-stream', buffer });
}

async function verify(page, bytes) {
  await page.goto(`${session.url}#/verify`);
  await a.drop(page.locator('.drop-zone'), 'proof.zip', bytes);
  await page.getByRole('region', { name: 'Conversation' }).waitFor();
}

async function trust(page, ...fingerprints) {
  await page.getByRole('textbox', { name: /fingerprint or public key/ }).fill(fingerprints.join('\n'));
  await a.button(page, 'Trust it').click();
  await page.getByText('You have reason to believe who').waitFor();
}

test('a message that its sender disowns stays evidence, until she stands by it again', SLOW, async () => {
  const relay = await relayProcess('--port', '0', '--data', path('relay'));
  const [first, bob] = [await withKey('Alice'), await withKey('Bob')];
  for (const page of [first, bob]) await join(page, relay);
  await accept(first, bob);
  await a.say(first, 'I owe you 50 euros');
  await a.openChat(bob, 'Alice');
  await seal(bob, 'Verified').waitFor();
  await first.context().close();

  const alice = await withKey('Alice');
  await a.openMain(alice, 'Settings');
  await a.button(alice, 'Replace key').click();
  await a.button(alice, 'Replace').click();
  await alice.getByText('Replaced', { exact: true }).waitFor();
  await join(alice, relay);
  await accept(alice, bob);

  await seal(bob, 'Disputed').click();
  await bob.getByRole('dialog').getByText('by the signer’s clock').waitFor();
  await expectAccessible(bob, 'details of a disputed message');
  await a.button(bob, 'Close').click();
  await bob.getByRole('searchbox').fill('euros');
  await bob.getByRole('region', { name: 'Search results' }).getByText('Disputed').waitFor();
  await expectAccessible(bob, 'a disputed message and its search hit');
  await bob.getByRole('searchbox').fill('');
  await verify(bob, readFileSync((await a.exportChat(bob)).path));
  await bob.getByRole('heading', { name: /^Intact, but disputed/ }).waitFor();
  expect(await bob.getByRole('article', { name: 'Line 1' }).textContent()).toMatch(/Disputed.*I owe you/);
  await bob.getByText('Keys, findings and line numbers').click();
  await bob.getByText('Rejected, because it is disputed').waitFor();
  await bob.getByText('Trusted because this is your own key').waitFor();
  await expectAccessible(bob, 'a disputed proof');
  await a.button(bob, 'Back up now').click();
  await a.fillNewPassphrase(bob, PASS);
  const backup = await a.downloadFrom(bob, a.button(bob, 'Save backup'));
  await a.button(bob, 'Done').click();
  await a.openChat(bob, 'Alice');

  await seal(alice, 'Disputed').waitFor();
  await a.button(alice, 'Review').click();
  await alice.getByRole('dialog').getByText('I owe you 50 euros').waitFor();
  await expectAccessible(alice, 'standing by');
  await a.button(alice, 'Stand by it').click();
  for (const page of [alice, bob]) await seal(page, 'Verified').waitFor();
  await a.button(alice, 'Review').waitFor({ state: 'detached' });
  const { integrity, trust } = await verifyProof(readFileSync((await a.exportChat(bob)).path));
  expect([integrity, trust]).toEqual(['intact', 'unknown']);

  await relay.kill();
  const earlier = await restored(backup.path);
  await a.openChat(earlier, 'Alice');
  await seal(earlier, 'Disputed').waitFor();
});

test('two histories are exported from their notice, without the words between them', SLOW, async () => {
  const w = await world(['alice', 'bob']);
  await w.post('alice', 'bob', text('What is the price?'));
  await fork(w, 'bob', 'alice', text('It is 10'), text('It is 90'), () =>
    w.post('alice', 'bob', text('In confidence')),
  );
  const page = await holding(w);
  await a.openChat(page, 'bob');
  await a.button(page, 'Compare them').click();
  const proof = await a.downloadFrom(page, a.button(page, 'Export as proof'));
  await expectAccessible(page, 'two histories');
  await verify(page, readFileSync(proof.path));
  await trust(page, w.ids.bob);
  await page.locator('.notice.caution h3', { hasText: /someone signed two histories$/ }).waitFor();
  const lines = await page.getByRole('region', { name: 'Conversation' }).textContent();
  expect(lines).toMatch(/It is 10.*withheld.*It is 90/);
  expect(lines).not.toContain('In confidence');
});

test('the Verify page says why it trusts each signer, and draws no second answer as the answer', async () => {
  const w = await world(['alice', 'bob']);
  const id = await w.post('alice', 'bob', text('Pay 10?', { approval: true }));
  await changeKey(w.core, w.party('bob'), { next: await keysOf('bob, later') });
  for (const answer of ['approved', 'declined'])
    await w.post('bob', 'alice', about(id, 'answer', { answer }));
  const page = await session.open();
  await verify(page, await exportProof(w.server, w.alice, 'bob'));
  await trust(page, w.ids.alice, w.ids.bob, 'ab'.repeat(32));
  const signers = await page.locator('.signers').textContent();
  expect(signers).toMatch(/alice.*this is the key that you gave.*bob.*change of key ties it to the key/);
  expect(await page.locator('.deal-outcome').textContent()).toMatch(/approved it.*answered again later/);
  expect(await page.locator('.bubble-answer').allTextContents()).toEqual(['Approved · signed answer']);
  expect(await page.getByRole('article', { name: 'Line 3' }).textContent()).toContain('does not count');
  await page.getByText('Whoever you expected may not be in it').first().waitFor();

  // The keys stay trusted for the next file, but nobody said that they had signed it.
  await a.drop(page.locator('.drop-zone'), 'next.zip', await exportProof(w.server, w.bob, 'alice'));
  await page.getByText('Whoever you expected may not be in it').first().waitFor({ state: 'detached' });
  await page.getByText('You have reason to believe who').waitFor();
  expect(await page.getByText('signed nothing').count()).toBe(0);
});

test('an export says what it left out, and its placeholder stays out of the way', SLOW, async () => {
  const relay = await relayHere(path('rejoining'));
  const [{ alice, bob }, carol] = [await pair(relay), await device('carol', relay)];
  await connect(alice, carol);
  const team = await createGroup(alice.core, alice, 'Team', [bob, carol]);
  for (const each of [bob, carol]) await eventually(() => each.sees(team)).toHaveLength(1);
  await bob.offline();
  await bob.post(team, 'Written offline');
  await changeGroup(alice.core, alice.route(team), { remove: carol.id });
  await alice.post(team, 'Without Carol');
  await changeGroup(alice.core, alice.route(team), { add: [carol] });
  await eventually(() => carol.sees(team)).toContain('Added “carol”');
  await bob.online();
  await eventually(() => alice.sees(team)).toContain('Written offline');
  await alice.post(team, 'Welcome');
  await eventually(() => carol.sees(team)).toEqual(expect.arrayContaining(['Written offline', 'Welcome']));
  await carol.offline();

  const page = await holding(carol);
  await a.openChat(page, 'Team');
  await a.choose(page, 'Chat menu', 'Export proof or transcript');
  const proof = await a.downloadFrom(page, a.button(page, 'Save proof'));
  await page.getByText('Not in this proof: 1 message that you chose').waitFor();
  await a.button(page, 'Close').click();
  await a.act(page, a.bubble(page, 'Written offline'), 'Export as proof');
  const alone = await a.downloadFrom(page, a.button(page, 'Save proof'));
  expect(String((await unpack(readFileSync(alone.path)))['bodies.jsonl'])).toContain('Written offline');
  await verify(page, readFileSync(proof.path));
  await page.getByText('Not shown: 1 line').waitFor();
  expect(await page.locator('.proof-line .bubble-text').allTextContents()).toEqual([
    'Added “carol”',
    'Welcome',
  ]);
});
