import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { toCanonical } from '../../src/messages/canonical.ts';
import { openZip, ZipBuilder } from '../../src/proof/zip.ts';

export const sha256 = (data) => createHash('sha256').update(data).digest('hex');

/** A proof as an object from path to Buffer. */
export async function unpack(zip) {
  const bundle = await openZip(new Blob([zip]));
  const files = {};
  for (const path of bundle.paths) files[path] = Buffer.from(await bundle.bytes(path));
  return files;
}

export async function pack(files, options) {
  const zip = new ZipBuilder();
  for (const [path, content] of Object.entries(files)) await zip.add(path, new Blob([content]), options);
  return new Uint8Array(await (await zip.finish()).arrayBuffer());
}

export function writeFolder(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

const LINE_FILES = ['statements.jsonl', 'signatures.txt', 'bodies.jsonl'];
export const linesOf = (file) => String(file).split('\n').slice(0, -1);

/** Changes the three line files together. Each row is `[statement, signature, body]`. */
export function withRows(files, change) {
  const columns = LINE_FILES.map((path) => linesOf(files[path]));
  const rows = change(columns[0].map((_, index) => columns.map((column) => column[index])));
  const texts = LINE_FILES.map((path, index) => [path, rows.map((row) => `${row[index]}\n`).join('')]);
  return { ...files, ...Object.fromEntries(texts) };
}

/** What a dishonest exporter does: describe the changed files in a fresh manifest, and sign it. */
export async function resigned(files, sign, changes = {}) {
  const { 'manifest.json': old, 'manifest.sig': oldSignature, ...rest } = files;
  const hashes = Object.fromEntries(Object.entries(rest).map(([path, content]) => [path, sha256(content)]));
  const manifest = toCanonical({
    ...JSON.parse(old),
    count: linesOf(files['statements.jsonl']).length,
    files: hashes,
    ...changes,
  });
  return {
    ...rest,
    'manifest.json': `${manifest}\n`,
    'manifest.sig': sign ? `${await sign(manifest)}\n` : oldSignature,
  };
}

/** Feeds the commands in a proof's README to a shell, as written. */
export function runReadme(folder, shell = 'sh', options = {}) {
  const [input] = /^\($.*^\)$/ms.exec(readFileSync(join(folder, 'README.txt'), 'utf8').replaceAll('\r', ''));
  const { status, stdout, stderr } = spawnSync(shell, { cwd: folder, input, encoding: 'utf8', ...options });
  return { status, output: stdout + stderr };
}
