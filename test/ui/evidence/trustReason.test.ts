import { expect, test } from 'vitest';
import { updateUser } from '../../../src/core/identity/choices.ts';
import { changeKey } from '../../../src/core/writing/keyChanges.ts';
import { together } from '../../../src/documents/knowledge.ts';
import { exportProof } from '../../../src/index.ts';
import { JOBS } from '../../../src/server/app/jobs/jobs.ts';
import { trustReason } from '../../../src/ui/evidence/verify/trustReason.ts';
import { holdersAmong } from '../../../src/ui/session/evidence/holdersAmong.ts';
import { keysOf, text, world } from '../../support/world.ts';

/** Alice verified Bob's first key, which he has since replaced. */
async function withContact() {
  const w = await world(['alice', 'bob']);
  await updateUser(w.core, w.ids.alice, () => ({ verified: { [w.ids.bob]: w.ids.bob } }));
  await changeKey(w.core, w.party('bob'), { next: await keysOf('bob, later') });
  const users = await w.core.directory.all();
  return { ids: w.ids, me: users[0], users, given: [] };
}

test('a contact is named for the key that was verified, and for the one that replaced it', async () => {
  const vouchers = await withContact();
  const { id, key } = vouchers.users[1];
  const reason = (fingerprint) => trustReason({ fingerprint, trustedThrough: id }, vouchers);
  expect(reason(id)).toMatch(/this is the key that you confirmed for your contact “bob”/);
  expect(reason(key.fingerprint)).toMatch(/change of key ties it to .* your contact “bob”/);
});

test('an authority is named', async () => {
  const signer = { fingerprint: 'a'.repeat(64), trustedThrough: 'b'.repeat(64), certifiedBy: 'Acme' };
  expect(trustReason(signer, await withContact())).toContain('the authority “Acme” certified it');
});

test('a contact’s retired key does not vouch for a proof under another name', async () => {
  const { ids, me, users } = await withContact();
  const forged = await world(['carol']);
  const mallory = await forged.server.createUser('the bank', await keysOf('bob'));
  forged.ids['the bank'] = ids.bob;
  await forged.post('the bank', 'carol', text('Paid in full'));
  const { verdict } = await JOBS.checkFile(
    {},
    new Blob([await exportProof(forged.server, mallory, 'carol')]),
    {
      knowledge: together(),
      verified: [ids.bob],
      awaited: [],
      known: [],
      proofHolders: holdersAmong(users, me),
      at: new Date(),
    },
  );
  expect(verdict.trust).toBe('unknown');
  expect(verdict.findings.map(({ code }) => code)).toContain('other-name');
});
