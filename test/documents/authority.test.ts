import { readFileSync, writeFileSync } from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { buildBackup } from '../../src/backup/buildBackup.ts';
import { restoreBackup } from '../../src/backup/restoreBackup.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { removeUser } from '../../src/core/writing/removal.ts';
import { toBase64 } from '../../src/crypto/bytes.ts';
import { toPem } from '../../src/crypto/pem.ts';
import {
  becomeAuthority,
  issueCertificate,
  revokeCertificate,
} from '../../src/documents/certificates/authority.ts';
import {
  changeCertificateStore,
  joined,
  knowledgeOf,
  readCertificateStore,
} from '../../src/documents/certificates/certificateStore.ts';
import { signatoryOf } from '../../src/documents/certificates/signatory.ts';
import { signFile } from '../../src/documents/cms/signFile.ts';
import { readTrustFile } from '../../src/documents/trustFile.ts';
import { inPem } from '../../src/documents/x509/certification.ts';
import { makeRequest } from '../../src/documents/x509/issuing.ts';
import { Request } from '../../src/documents/x509/Request.ts';
import { exportProof, verifyProof } from '../../src/index.ts';
import { countersign } from '../support/command.ts';
import { check } from '../support/documents.ts';
import { AUTHORITY, opensslIn } from '../support/pki.ts';
import { runReadme, unpack, writeFolder } from '../support/proofs.ts';
import { lacks, scratch } from '../support/tools.ts';
import { keysOf, world } from '../support/world.ts';

const folder = scratch();
const { path } = folder;
const { openssl, certify, sign } = opensslIn(folder);
const shell = (line) => String(openssl(...line.split(' ')));
const content = new Uint8Array(Buffer.from('Forty loaves\n\0'));

let w;
const user = async (name) => (await w.core.directory.all()).find((each) => each.name === name);
const requestOf = async (name, as = name) =>
  makeRequest(await w.core.directory.signingKey(await user(name)), as);
const keep = (name, certificates) =>
  changeCertificateStore(w.core, w.ids[name], (held) =>
    joined(held, { certificates: certificates.map(({ der }) => toBase64(der)) }),
  );
const signedBy = async (name, earlier) =>
  signFile(await signatoryOf(w.core, await user(name)), content, earlier);

/** Carol's authority certifies a member, who keeps the certificate. */
async function enrol(name, as) {
  const chain = await issueCertificate(
    w.core,
    await user('carol'),
    Request.read(await requestOf(name, as)),
    365,
  );
  await keep(name, chain);
  writeFileSync(path(`${name}.crt`), inPem([chain[0]]));
  writeFileSync(path('team.crt'), inPem([chain[1]]));
  return chain[0];
}

async function saveCrl() {
  const [crl] = (await readCertificateStore(w.store, w.ids.carol)).authority.crls;
  writeFileSync(path('team.crl'), toPem('X509 CRL', Buffer.from(crl, 'base64')));
}

beforeEach(async () => {
  w = await world();
  await becomeAuthority(w.core, await user('carol'), 'Bäckerei, Ltd.');
  writeFileSync(path('order'), content);
});

describe.skipIf(lacks('openssl'))('openssl', () => {
  const CMS_VERIFY = 'cms -verify -binary -inform DER -in order.p7s -content order -out verified';

  test('accepts our request, certificate and lists, and sees a revocation', async () => {
    writeFileSync(path('alice.csr'), toPem('CERTIFICATE REQUEST', await requestOf('alice', 'Alice Ünal')));
    const verified = folder.run('sh', [
      '-c',
      'openssl req -verify -in alice.csr -noout -subject -nameopt utf8 2>&1',
    ]);
    expect(String(verified)).toMatch(/verify OK[^]*Alice Ünal/);
    const { serial } = await enrol('alice');
    await enrol('bob');
    const verify = (name) =>
      shell(`verify -x509_strict -check_ss_sig -crl_check -CRLfile team.crl -CAfile team.crt ${name}.crt`);
    await saveCrl();
    expect(verify('alice')).toContain('OK');
    await revokeCertificate(w.core, await user('carol'), serial);
    await saveCrl();
    expect(() => verify('alice')).toThrow('certificate revoked');
    expect(verify('bob')).toContain('OK');
  });

  test('accepts our signature as CAdES, certified or self-signed, and with a co-signer', async () => {
    await enrol('alice');
    const first = await signedBy('alice');
    writeFileSync(path('order.p7s'), first);
    shell(`${CMS_VERIFY} -cades -CAfile team.crt`);
    expect(shell('cms -cmsout -print -inform DER -in order.p7s')).toMatch(
      /signingTime[^]*signingCertificateV2[^]*rsassaPss/,
    );

    const both = await signedBy('bob', first);
    const { certificate } = await signatoryOf(w.core, await user('bob'));
    writeFileSync(path('order.p7s'), both);
    writeFileSync(path('roots.crt'), readFileSync(path('team.crt')) + inPem([certificate]));
    expect(() => shell(`${CMS_VERIFY} -CAfile team.crt`)).toThrow('self-signed');
    shell(`${CMS_VERIFY} -cades -CAfile roots.crt`);
    expect(new Uint8Array(readFileSync(path('verified')))).toEqual(content);
    const { signers } = await check(both, { ...(await knowledgeOf(w.core, await user('carol'))), content });
    expect(signers.map(({ name, trusted }) => [name, trusted]).sort()).toEqual([
      ['alice', true],
      ['bob', false],
    ]);
  });

  test('has its signature co-signed, but not over another file', async () => {
    certify('outside');
    writeFileSync(
      path('order.p7s'),
      await signedBy('alice', new Uint8Array(sign('outside', content, '-md', 'sha384'))),
    );
    shell(`${CMS_VERIFY} -noverify -signer signers.crt`);
    expect(String(readFileSync(path('signers.crt'))).match(/BEGIN/g)).toHaveLength(2);
    await expect(signedBy('alice', new Uint8Array(sign('outside', 'other')))).rejects.toThrow('do not hold');
  });

  test('as an outside authority certifies our key, for files and proofs', async () => {
    certify('notary', { extensions: AUTHORITY });
    writeFileSync(path('alice.csr'), toPem('CERTIFICATE REQUEST', await requestOf('alice')));
    const issued = shell('x509 -req -in alice.csr -CA notary.crt -CAkey notary.key -days 5');
    await keep('alice', (await readTrustFile(Buffer.from(issued))).certificates);
    writeFileSync(path('order.p7s'), await signedBy('alice'));
    shell(`${CMS_VERIFY} -CAfile notary.crt`);
    await w.alice.sendTextMessage('one', 'bob');
    const verdict = await verifyProof(await exportProof(w.server, 'alice', 'bob'), {
      trust: [String(readFileSync(path('notary.crt')))],
    });
    expect(verdict).toMatchObject({ trust: 'trusted', signers: [{ certifiedBy: 'notary' }] });
  });

  test('has its request certified, without the powers that it asks for', async () => {
    certify('eve');
    const asked = openssl(
      ...'req -new -key eve.key -subj /O=Mill/CN=Eve -addext basicConstraints=CA:true -outform DER'.split(
        ' ',
      ),
    );
    const carol = await user('carol');
    const [certificate] = await issueCertificate(w.core, carol, Request.read(asked), 99_999);
    expect([certificate.name, certificate.constraints.cA]).toEqual(['Eve', false]);
    const forged = Buffer.from(asked.toString('latin1').replace('Eve', 'Bob'), 'latin1');
    expect((await check(forged)).integrity).toBe('modified');
    await expect(issueCertificate(w.core, carol, Request.read(forged), 1)).rejects.toThrow(
      'not signed by the key',
    );
    await expect(issueCertificate(w.core, await user('bob'), Request.read(asked), 1)).rejects.toThrow(
      'Only an authority',
    );
  });

  test('and the command agree on a proof, which the root makes trusted until a signer is revoked', async () => {
    const verify = (...flags) => countersign('verify', path('proof.zip'), ...flags);
    const save = async () => writeFileSync(path('proof.zip'), await exportProof(w.server, 'bob', 'alice'));
    const root = ['--trust', path('team.crt')];
    await w.alice.sendTextMessage('one', 'bob');
    await w.bob.sendTextMessage('two', 'alice');
    const { serial } = await enrol('alice', 'Alice Ünal');
    await save();
    expect(verify(...root).status).toBe(3);
    await enrol('bob');
    await save();
    expect(verify().status).toBe(3);
    expect(verify(...root)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/certified by: “Bäckerei, Ltd.”[^]*other-name: .*Alice Ünal/),
    });
    expect(verify(...root, '--at', '2101-01-01')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('expired:'),
    });
    writeFolder(path('proof'), await unpack(readFileSync(path('proof.zip'))));
    expect(runReadme(path('proof')).output).toContain('INTACT');

    await revokeCertificate(w.core, await user('carol'), serial);
    await saveCrl();
    expect(verify(...root, '--crl', path('team.crl'))).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('revoked:'),
    });
  });

  test('files get the command’s exit codes', async () => {
    await enrol('alice');
    writeFileSync(path('order.p7s'), await signedBy('alice'));
    const verify = (...flags) => countersign('verify', path('order.p7s'), '--json', ...flags);
    const over = ['--content', path('order')];
    expect(
      [
        verify(),
        verify(...over),
        verify(...over, '--trust', path('team.crt')),
        verify(...over, '--trust', w.ids.alice),
      ].map(({ status }) => status),
    ).toEqual([1, 3, 0, 0]);
    expect(verify(...over, '--cert', path('team.crt')).status).toBe(3);
    expect(countersign('verify', path('order'))).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^Not signed/),
    });
    for (const flags of [
      ['--at', '2021-02-30'],
      ['--crl', path('team.crt')],
      ['--cert', path('order')],
    ])
      expect(verify(...flags)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`${flags[0]} takes`),
      });
  });
});

test('a revoked certificate is not signed with, nor one that only someone else holds', async () => {
  const issuerOf = async (name) => (await signatoryOf(w.core, await user(name))).certificate.issuerName;
  const { serial } = await enrol('alice');
  await issueCertificate(w.core, await user('carol'), Request.read(await requestOf('bob')), 1);
  expect([await issuerOf('alice'), await issuerOf('bob')]).toEqual(['Bäckerei, Ltd.', 'bob']);
  await revokeCertificate(w.core, await user('carol'), serial);
  expect(await issuerOf('alice')).toBe('alice');
});

test('an authority ends with its key, and its revocations outlive it', async () => {
  const { serial, der } = await enrol('alice');
  await revokeCertificate(w.core, await user('carol'), serial);
  await changeKey(w.core, w.party('carol'), { next: await keysOf('carol, later') });
  await expect(enrol('bob')).rejects.toThrow('since replaced');
  await becomeAuthority(w.core, await user('carol'), 'Bäckerei, Ltd.');
  const fresh = await enrol('bob');
  const knowledge = await knowledgeOf(w.core, await user('carol'));
  expect([(await check(der, knowledge)).trust, (await check(fresh.der, knowledge)).trust]).toEqual([
    'rejected',
    'trusted',
  ]);
});

test('a trust store starts empty, is in a backup, keeps later revocations on restore, and goes with its user', async () => {
  const empty = await readCertificateStore(w.store, w.ids.bob);
  expect(empty).toEqual({ anchors: [], certificates: [], crls: [], openPgpKeys: [] });
  const { serial, der } = await enrol('alice');
  const saved = await readCertificateStore(w.store, w.ids.carol);
  const { file } = await buildBackup(w.core, 'correct horse');
  await revokeCertificate(w.core, await user('carol'), serial);
  await restoreBackup(w.core, file, 'correct horse');
  expect((await check(der, await knowledgeOf(w.core, await user('carol')))).codes).toContain('revoked');
  await removeUser(w.core, w.ids.carol);
  expect(await readCertificateStore(w.store, w.ids.carol)).toEqual(empty);
  await restoreBackup(w.core, file, 'correct horse');
  expect(await readCertificateStore(w.store, w.ids.carol)).toEqual(saved);
});

test('a revocation holds against a certificate that is trusted directly, and in a chain file in any order', async () => {
  const certificate = await enrol('alice');
  await revokeCertificate(w.core, await user('carol'), certificate.serial);
  const knowledge = await knowledgeOf(w.core, await user('carol'));
  expect((await check(certificate.der, { ...knowledge, anchors: [certificate.der] })).trust).toBe('rejected');
  expect(
    (await check(Buffer.from(readFileSync(path('team.crt')) + inPem([certificate])), knowledge)).trust,
  ).toBe('rejected');
});

test('an authority whose key is revoked vouches for nobody', async () => {
  const { der } = await enrol('alice');
  await changeKey(w.core, w.party('carol'), { revoke: w.ids.carol, next: await keysOf('carol, later') });
  expect((await check(der, await knowledgeOf(w.core, await user('carol')))).trust).toBe('unknown');
});

test('a member’s revoked key signs nothing trusted, although its certificate is on no list yet', async () => {
  await enrol('alice');
  const der = await signedBy('alice');
  const judged = async () => check(der, { ...(await knowledgeOf(w.core, await user('carol'))), content });
  expect(await judged()).toMatchObject({ integrity: 'intact', trust: 'trusted' });
  await changeKey(w.core, w.party('alice'), { revoke: w.ids.alice });
  expect(await judged()).toMatchObject({ integrity: 'intact', trust: 'rejected' });
});
