import { openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { CountersignError, expected } from '../error.ts';
import { headline } from '../messages/headline.ts';
import type { Verdict } from '../messages/verdict.ts';
import { quoted } from '../messages/visible.ts';
import { Bundle } from '../proof/Bundle.ts';
import { checkProof } from '../proof/checkProof.ts';
import { asFingerprint, fingerprintsIn } from '../proof/trustedKeys.ts';
import { openZip } from '../proof/zip.ts';
import { listFolder } from './folder.ts';
import { onlyFile, reading, readKeyFile } from './input.ts';
import { print, printJson } from './output.ts';

export async function verifyCommand(args: string[]): Promise<number> {
  const options = { trust: { type: 'string', multiple: true }, json: { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const path = onlyFile(positionals);
  const trusted = (await Promise.all((values.trust ?? []).map(readTrusted))).flat();

  const verdict = await reading(path, async () => {
    const bundle = (await stat(path)).isDirectory()
      ? new Bundle(await listFolder(path))
      : await openZip(await openAsBlob(path));
    const progress = (text: string): unknown =>
      process.stderr.isTTY && process.stderr.write(`\r\u001B[K${text}`);
    const onProgress = (done: number): unknown => progress(`Checking… ${Math.floor(done * 100)}%`);
    return (await checkProof(bundle, { trusted, onProgress }).finally(() => progress(''))).verdict;
  });

  if (values.json) printJson(verdict);
  else print(inText(verdict));
  if (verdict.integrity !== 'intact' || verdict.trust === 'rejected') return 1;
  return verdict.trust === 'trusted' ? 0 : 3;
}

async function readTrusted(value: string): Promise<string[]> {
  const fingerprint = asFingerprint(value);
  if (fingerprint) return [fingerprint];
  try {
    return await fingerprintsIn(await readKeyFile(value));
  } catch (error) {
    const { code, message } = expected(error);
    throw new CountersignError(
      code,
      `--trust takes a key file or a fingerprint of 64 hex digits. For ${quoted(value)}: ${message}`,
    );
  }
}

function inText(verdict: Verdict): string {
  const { integrity, trust, signers, findings } = verdict;
  return [
    headline(verdict),
    '',
    `integrity: ${integrity}`,
    `trust: ${trust}`,
    ...signers.map(
      ({ name, fingerprint, trusted }) =>
        `signer: ${fingerprint} ${quoted(name)}${trusted ? ' (trusted)' : ''}`,
    ),
    '',
    ...findings.map(({ code, message }) => `${code}: ${message}`),
  ].join('\n');
}
