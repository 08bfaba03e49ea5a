import { readFileSync } from 'node:fs';
import { armor } from 'age-encryption';
import { expect, test } from 'vitest';
import { keyCode } from '../../src/crypto/keyCode.ts';
import { readKey } from '../../src/crypto/keyfile/readKey.ts';
import { headline } from '../../src/messages/headline.ts';
import { checkFile } from '../../src/proof/checkFile.ts';
import { trustIn } from '../../src/proof/trustedKeys.ts';

// What people hand over in place of a proof, a fingerprint or a key that can be read.

const WHOLE = '0123456789abcdef'.repeat(4);

test.each(['0123 4567 89AB CDEF', '01234567', '0123456789ab…', WHOLE.slice(0, -1), `${WHOLE}\n0123 4567`])(
  '%j is only the start of a fingerprint',
  (text) => expect(trustIn(text)).rejects.toThrow('only the start of a fingerprint'),
);

test('a safety number is named for what it is', () =>
  expect(trustIn('12345 '.repeat(12))).rejects.toThrow('That is a safety number'));

test('the text of a signer’s code stands for their present key', async () => {
  expect(await trustIn(keyCode('f'.repeat(64), WHOLE))).toEqual({ fingerprints: [WHOLE] });
});

test('a backup is called one, also when armoured or larger than any document', async () => {
  const backup = readFileSync('test/fixtures/v1/backup.age');
  const large = new Blob([backup, ...Array(101).fill(new Blob([new Uint8Array(2 ** 20)]))]);
  for (const file of [new Blob([backup]), new Blob([`\uFEFF\r\n${armor.encode(backup)}`]), large]) {
    const { verdict } = await checkFile(file, { given: { at: new Date() } });
    expect(headline(verdict)).toBe('Encrypted, so it cannot be checked');
    expect(verdict.findings).toEqual([
      { code: 'encrypted', message: expect.stringContaining('Restore a backup') },
    ]);
  }
});

const START = 'P2/56wAAA+oAAAA3aWYtbW9kbntzaWdue3JzYS1wa2NzMS1zaGExfSxlbmNyeXB0e3JzYS';
const SSH_COM = `---- BEGIN SSH2 ENCRYPTED PRIVATE KEY ----\nComment: "rsa-key"\n${START}\n---- END SSH2 ENCRYPTED PRIVATE KEY ----\n`;

test.each([SSH_COM, SSH_COM.replaceAll('\n', ' '), START])(
  'a key in ssh.com’s format is named, with the command that converts it',
  (text) => expect(readKey(text)).rejects.toThrow(/ssh\.com’s format.*ssh-keygen -i -f/),
);
