import { openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { headline } from '../messages/headline.ts';
import { whyTrusted, type Signer, type Verdict } from '../messages/verdict.ts';
import { quoted } from '../messages/visible.ts';
import { checkEvidence } from '../server/checking/evidence.ts';
import type { Given } from '../server/checking/given.ts';
import { listFolder } from './folder.ts';
import { GIVEN_FLAGS, readGiven } from './given.ts';
import { onlyFile, reading } from './input.ts';
import { print, printJson } from './output.ts';

export async function verifyCommand(args: string[]): Promise<number> {
  const options = { ...GIVEN_FLAGS, json: { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const path = onlyFile(positionals);
  const given = await readGiven(values);
  const verdict = await reading(path, () => check(path, given).finally(() => progress('')));

  if (values.json) printJson(verdict);
  else print(inText(verdict));
  if (verdict.integrity !== 'intact' || verdict.trust === 'rejected') return 1;
  return verdict.trust === 'trusted' ? 0 : 3;
}

const progress = (text: string): unknown => process.stderr.isTTY && process.stderr.write(`\r\u001B[K${text}`);

async function check(path: string, given: Given): Promise<Verdict> {
  const options = { given, onProgress: (done: number) => progress(`Checking… ${Math.floor(done * 100)}%`) };
  const isFolder = (await stat(path)).isDirectory();
  return checkEvidence(await (isFolder ? listFolder(path) : openAsBlob(path)), options);
}

function inText(verdict: Verdict): string[] {
  const { integrity, trust, signers, findings } = verdict;
  return [
    headline(verdict),
    '',
    `integrity: ${integrity}`,
    `trust: ${trust}`,
    ...signers.flatMap(signerLines),
    '',
    ...findings.map(({ code, message }) => `${code}: ${message}`),
  ];
}

function signerLines({
  name,
  fingerprint,
  trusted,
  trustedThrough,
  certifiedBy,
  covers,
  claimedTime,
  timestampedTime,
}: Signer): string[] {
  const facts = {
    'trusted because':
      trustedThrough &&
      `${whyTrusted({ fingerprint, trustedThrough, certifiedBy })}${trustedThrough === fingerprint ? '' : ` ${trustedThrough}`}`,
    'certified by': certifiedBy && quoted(certifiedBy),
    covers,
    'claimed time': claimedTime,
    'timestamped time': timestampedTime,
  };
  return [
    `signer: ${fingerprint} ${quoted(name)}${trusted ? ' (trusted)' : ''}`,
    ...Object.entries(facts).flatMap(([label, value]) => (value ? `  ${label}: ${value}` : [])),
  ];
}
