import { parseArgs } from 'node:util';
import { readKey } from '../crypto/keyfile/readKey.ts';
import { savedText } from '../crypto/savedText.ts';
import { CountersignError, expected } from '../error.ts';
import { onlyFile, readKeyFile } from './input.ts';
import { print, printJson } from './output.ts';

export async function keyCommand(args: string[]): Promise<number> {
  const options = { 'passphrase-file': { type: 'string' }, json: { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const file = await readKeyFile(onlyFile(positionals));
  const passphraseFile = values['passphrase-file'];
  const passphrase = passphraseFile && savedText(await readKeyFile(passphraseFile)).split(/\r?\n/)[0];

  const { publicKey, privateKey } = await readKey(file, passphrase).catch((error: unknown) => {
    const { code, message } = expected(error);
    throw code === 'passphrase-needed'
      ? new CountersignError(code, `${message} Give it with --passphrase-file.`)
      : error;
  });
  const { fingerprint, bits } = publicKey;
  const type = privateKey ? 'private' : 'public';
  if (values.json) printJson({ fingerprint, bits, type });
  else print(`fingerprint: ${fingerprint}\nbits: ${bits}\ntype: ${type}`);
  return 0;
}
