import { openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { checkEvidence, type Examined } from '../server/checking/evidence.ts';
import type { Given } from '../server/checking/given.ts';
import { listFolder } from './folder.ts';
import { GIVEN_FLAGS, readGiven } from './given.ts';
import { onlyFile, reading } from './input.ts';
import { print, printJson } from './output.ts';
import { verdictText, VOICE } from './verdictText.ts';

export async function verifyCommand(args: string[]): Promise<number> {
  const options = { ...GIVEN_FLAGS, json: { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const path = onlyFile(positionals);
  const given = await readGiven(values);
  const examined = await reading(path, () => check(path, given).finally(() => progress('')));
  const { verdict } = examined;

  if (values.json) printJson(verdict);
  else print(verdictText(examined));
  if (verdict.integrity !== 'intact' || verdict.trust === 'rejected') return 1;
  return verdict.trust === 'trusted' ? 0 : 3;
}

const progress = (text: string): unknown => process.stderr.isTTY && process.stderr.write(`\r\u001B[K${text}`);

async function check(path: string, given: Given): Promise<Examined> {
  const options = { given, onProgress: (done: number) => progress(`Checking… ${Math.floor(done * 100)}%`) };
  const isFolder = (await stat(path)).isDirectory();
  return checkEvidence(await (isFolder ? listFolder(path) : openAsBlob(path)), options, VOICE);
}
