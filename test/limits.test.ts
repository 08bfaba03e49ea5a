import { spawnSync } from 'node:child_process';
import { createPublicKey } from 'node:crypto';
import { openAsBlob, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildBackup } from '../src/backup/buildBackup.ts';
import { restoreBackup } from '../src/backup/restoreBackup.ts';
import { takeTurn } from '../src/core/admission/submission.ts';
import { signed } from '../src/core/writing/sending.ts';
import { readKey } from '../src/crypto/keyfile/readKey.ts';
import { importPublicKey } from '../src/crypto/keys.ts';
import { exportProof } from '../src/index.ts';
import { buildProof } from '../src/proof/buildProof.ts';
import { sha256 } from './support/proofs.ts';
import { scratch } from './support/tools.ts';
import { keysOf, world } from './support/world.ts';

const { path } = scratch();

/** Node with a heap that is smaller than the largest message. The cap does not count the bytes of buffers. */
const capped = (...args) =>
  spawnSync(process.execPath, ['--max-old-space-size=96', ...args], { encoding: 'utf8' });

/** Runs code against the built library. Gives its result, then the code of each refusal. */
function outcomeOf(expression) {
  const { status, stdout, stderr } = capped(
    '--input-type=module',
    '--eval',
    `import { Server } from './lib/index.js';
    const server = new Server();
    const codes = [];
    server.addEventListener('rejected', ({ detail }) => codes.push(detail.code));
    const alice = await server.createUser('alice');
    await server.createUser('bob');
    const letters = (count) => Buffer.alloc(count, 'x').toString('latin1');
    console.log(JSON.stringify([await ${expression}.catch((error) => error.code ?? error.message), ...codes]));`,
  );
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** It takes no room on disk. */
function sparse(name, start, size) {
  writeFileSync(path(name), start);
  truncateSync(path(name), size);
  return path(name);
}

test('a recording of exactly 60 minutes and 100 MB is stored and read back in a small heap', () => {
  const send = `alice.sendVoiceMessage('bob', { bytes: new Uint8Array(100_000_000), duration: 3_600_000 })`;
  const read = `.then(() => server.getMessages()).then(([message]) => message.getVoice().length)`;
  expect(outcomeOf(send + read)).toEqual([100_000_000]);
});

test.each([
  ['a name of 50 million characters', `server.createUser(letters(50_000_000))`, ['invalid-username']],
  ['a text of 200 million characters', `alice.sendTextMessage(letters(200_000_000), 'bob')`],
  ['a recording of 500 MB', `alice.sendVoiceMessage('bob', new Uint8Array(500_000_000))`],
  ['a recording of a year', `alice.sendVoiceMessage('bob', { bytes: new Uint8Array(9), duration: 3e10 })`],
])('%s is refused in a small heap', (_, expression, outcome = [false, 'too-large']) => {
  expect(outcomeOf(expression)).toEqual(outcome);
});

/** A public key needs no primes, so any size is quick to make. */
function publicKeyOf(bits) {
  const modulus = Buffer.alloc(Math.ceil(bits / 8), 0xff);
  modulus[0] >>= modulus.length * 8 - bits;
  return Buffer.from(JSON.stringify({ kty: 'RSA', n: modulus.toString('base64url'), e: 'AQAB' }));
}

test.each([2048, 8192])('a key of %i bits is read', async (bits) => {
  expect((await readKey(publicKeyOf(bits))).publicKey.bits).toBe(bits);
});

test.each([2047, 8193, 1_000_000])('a key of %i bits is refused, with its size', async (bits) => {
  await expect(readKey(publicKeyOf(bits))).rejects.toThrow(`${bits} bits`);
});

test('a key file of exactly 1 MB is read, and one of 3 GB is refused in a small heap', async () => {
  const { publicKey } = await keysOf('alice');
  writeFileSync(path('full.pem'), publicKey.padEnd(1_000_000, '\n'));
  expect(capped('lib/cli/main.js', 'key', path('full.pem')).stdout).toContain('bits: 2048');
  expect(capped('lib/cli/main.js', 'key', sparse('huge.pem', publicKey, 3e9))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('at most 1 MB'),
  });
});

test.each([
  [2_000_000_000, 'unreadable-file'],
  [2_000_000_001, 'too-large'],
  [4_000_000_000, 'too-large'],
])('%i bytes that are no backup are refused as %s', async (size, code) => {
  const file = await openAsBlob(sparse('backup.age', '', size));
  await expect(restoreBackup((await world([])).core, file, 'passphrase')).rejects.toMatchObject({ code });
});

test('a plain key that WebCrypto would take is held to the limit too', async () => {
  const key = createPublicKey({ key: JSON.parse(publicKeyOf(16_384)), format: 'jwk' });
  await expect(importPublicKey(key.export({ type: 'spki', format: 'pem' }))).rejects.toThrow('16384 bits');
});

test('a proof or backup whose media is over 2 GB is refused before any of it is read', async () => {
  const w = await world();
  // The bodies are really signed. Their media is left out, so reading any would give another error.
  await takeTurn(w.core, async (turn) => {
    for (let number = 1; number <= 21; number++) {
      const media = { type: 'text/plain', size: 100_000_000, sha256: sha256(String(number)) };
      const route = { from: w.party('alice'), to: w.party('bob') };
      const envelope = await signed(turn, route, { type: 'file', fields: { media } });
      await turn.admission.append(
        {
          id: sha256(envelope.statement),
          statement: JSON.parse(envelope.statement),
          content: { kind: 'file', media },
          envelope: { ...envelope, media: new Uint8Array(1) },
        },
        { from: 'here' },
      );
    }
    await turn.staging.commit();
  });
  await expect(exportProof(w.server, w.alice, 'bob')).rejects.toMatchObject({ code: 'too-large' });
  await expect(buildBackup(w.core, 'passphrase')).rejects.toMatchObject({ code: 'too-large' });
  const fewer = buildProof(w.core, w.party('alice'), { chat: w.chat('alice', 'bob'), withheld: [1, 2] });
  await expect(fewer).rejects.toMatchObject({ code: 'media-changed' });
});
