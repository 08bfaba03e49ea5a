import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { auditAll } from '../../src/core/reading/audit.ts';
import { openIndexedDbStore } from '../../src/index.ts';
import { VaultPasskey } from '../../src/storage/passkey/VaultPasskey.ts';
import { setting } from '../../src/storage/settings.ts';
import { loadDatabase } from '../support/dump.ts';
import { world } from '../support/world.ts';
import 'fake-indexeddb/auto';

const PASSPHRASE = 'correct horse';
const fixture = (path) => readFileSync(new URL(`../fixtures/${path}`, import.meta.url), 'utf8');

/** What happens while a prompt is open. */
let meanwhile;
let hasPrf;

// Node has no WebAuthn, so this stands in for an authenticator whose PRF is a plain hash.
beforeEach(() => {
  meanwhile = async () => {};
  hasPrf = true;
  const prf = (input) => crypto.subtle.digest('SHA-256', input);
  const credentials = {
    create: async () => ({
      rawId: crypto.getRandomValues(new Uint8Array(16)).buffer,
      response: { getTransports: () => ['internal'] },
      getClientExtensionResults: () => ({ prf: { enabled: true } }),
    }),
    async get({ publicKey }) {
      await meanwhile();
      const { first, second } = publicKey.extensions.prf.eval;
      const results = { first: await prf(first), second: await prf(second) };
      return { getClientExtensionResults: () => (hasPrf ? { prf: { results } } : {}) };
    },
  };
  vi.stubGlobal('navigator', { credentials });
  vi.stubGlobal('window', { origin: 'https://localhost' });
});
afterEach(() => void vi.unstubAllGlobals());

async function openTab(name) {
  const { core, store } = await world([], await openIndexedDbStore(name));
  onTestFinished(() => store.close());
  return { name, core, store, vault: core.vault, passkey: new VaultPasskey(store, core.vault) };
}

/** A database of the first release, unlocked. */
async function firstTab() {
  const name = crypto.randomUUID();
  await loadDatabase(name, fixture('v1/database.json'));
  const tab = await openTab(name);
  await tab.vault.unlock(PASSPHRASE);
  return tab;
}

const putPasskey = async ({ store, vault }, passkey) =>
  store.write([setting('vault', { ...(await vault.passphraseWrapping()), passkey })]);

test('a database of the first release takes a passkey, which opens all that is in it', async () => {
  const { name, passkey } = await firstTab();
  expect(await passkey.stored()).toBeUndefined();
  await passkey.add(PASSPHRASE, 'Mine');
  const other = await openTab(name);
  expect(await other.passkey.stored()).toEqual({ usable: true, name: 'Mine' });
  await other.passkey.unlock();
  expect(await auditAll(other.core)).toEqual({ checked: 8, faultCount: 0, faults: [] });
});

test('a version 1 passkey still unlocks', async () => {
  const tab = await firstTab();
  const stored = JSON.parse(fixture('passkey1/passkey.json'));
  await putPasskey(tab, { ...stored, dataKey: new Uint8Array(Buffer.from(stored.dataKey, 'base64')) });
  tab.core.lock();
  await tab.passkey.unlock();
  expect(await auditAll(tab.core)).toEqual({ checked: 8, faultCount: 0, faults: [] });
});

test.each([
  ['newer', { v: 'countersign-passkey/2', name: 'Mine', identity: '', dataKey: new Uint8Array(8) }],
  ['damaged', 'rubbish'],
])('a %s passkey is not used, leaves the passphrase working, and can be removed', async (_, stored) => {
  const tab = await firstTab();
  await putPasskey(tab, stored);
  tab.core.lock();
  expect(await tab.passkey.stored()).toEqual({ usable: false });
  await expect(tab.passkey.unlock()).rejects.toMatchObject({ code: 'passkey-failed' });
  await tab.vault.unlock(PASSPHRASE);
  await tab.passkey.remove();
  expect(await tab.passkey.stored()).toBeUndefined();
});

test('a passkey goes in the same write as the passphrase, so a crash cannot leave it behind', async () => {
  const { store, vault, passkey } = await firstTab();
  const write = vi.spyOn(store, 'write');
  await passkey.add(PASSPHRASE, 'Mine');
  await vault.setPassphrase({ current: PASSPHRASE });
  expect(write.mock.calls.map(([changes]) => changes.map(({ put }) => Object.keys(put.value)))).toEqual([
    [['scrypt', 'dataKey', 'passkey']],
    [['deviceKey', 'dataKey']],
  ]);
});

test('a prompt that is answered after the lock has closed adds nothing', async () => {
  const { core, passkey } = await firstTab();
  meanwhile = async () => core.lock();
  await expect(passkey.add(PASSPHRASE, 'Mine')).rejects.toMatchObject({ code: 'locked' });
  expect(await passkey.stored()).toBeUndefined();
});

test('a passkey that is removed while its prompt is open does not unlock', async () => {
  const { name, passkey } = await firstTab();
  await passkey.add(PASSPHRASE, 'Mine');
  const other = await openTab(name);
  meanwhile = () => passkey.remove();
  await expect(other.passkey.unlock()).rejects.toMatchObject({ code: 'passkey-failed' });
  expect(await other.vault.isLocked()).toBe(true);
});

test('a passkey that answers from a device without PRF is explained, and works again from one with it', async () => {
  const { core, vault, passkey } = await firstTab();
  await passkey.add(PASSPHRASE, 'Mine');
  core.lock();
  hasPrf = false;
  await expect(passkey.unlock()).rejects.toMatchObject({ code: 'passkey-unsupported' });
  expect(await vault.isLocked()).toBe(true);
  hasPrf = true;
  await passkey.unlock();
  expect(await vault.isLocked()).toBe(false);
});
