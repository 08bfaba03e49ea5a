import { spawnSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unpack } from '../../support/proofs.ts';

/** Where the files that `unzip` extracts differ from those that the checker read. */
export async function differencesFromUnzip(zip, folder) {
  const [archive, target] = [join(folder, 'proof.zip'), join(folder, 'proof')];
  rmSync(target, { recursive: true, force: true });
  writeFileSync(archive, zip);
  const { status } = spawnSync('unzip', ['-qo', archive, '-d', target]);
  if (status !== 0) return [`unzip ends with ${status}`];
  const checked = await unpack(zip);
  const stat = (path) => lstatSync(join(target, path));
  const extracted = readdirSync(target, { recursive: true }).filter((path) => !stat(path).isDirectory());
  const agrees = (path) =>
    extracted.includes(path) &&
    stat(path).isFile() &&
    checked[path]?.equals(readFileSync(join(target, path)));
  return [...new Set([...extracted, ...Object.keys(checked)])]
    .filter((path) => !agrees(path))
    .map((path) => `unzip gives another ${path}`);
}
