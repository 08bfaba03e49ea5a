import { execFile, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { lacks } from './tools.ts';

const COMMIT = '46531ef374e76cceffe7dd12cf33a3ce660d7942';

/** Vitest sets NODE_ENV to `test`, with which Vite would bundle React's development build. */
const run = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd, env: { ...process.env, NODE_ENV: 'production' } });

/** Whether to skip, as in a shallow clone or a copy without its history. */
export function lacksFirstRelease() {
  if (lacks('git', 'tar')) return true;
  const missing = spawnSync('git', ['cat-file', '-e', `${COMMIT}^{commit}`]).status !== 0;
  if (missing && process.env.CI === 'true')
    throw new Error(`Commit ${COMMIT} is missing, and CI skips no test`);
  return missing;
}

/** The path of the first release's command, which serves its app and runs its relay. It is built once for each lock file. */
export async function firstRelease() {
  const lock = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
  const cache = resolve('node_modules/.cache/releases', `${COMMIT.slice(0, 7)}-${lock.slice(0, 12)}`);
  if (!existsSync(cache)) {
    // Not in the cache itself, since Vite and TypeScript take whatever is under node_modules for a dependency.
    const source = mkdtempSync(join(tmpdir(), 'countersign-'));
    try {
      keep(source, await build(source), cache);
    } finally {
      rmSync(source, { recursive: true });
    }
  }
  return join(cache, 'lib/cli/main.js');
}

/** Gives the names of what the command needs in order to run. */
async function build(source) {
  await run('.', 'git', 'archive', '--output', join(source, 'source.tar'), COMMIT);
  await run(source, 'tar', '-xf', 'source.tar');
  const shares = hasSamePackages(source);
  if (shares) symlinkSync(resolve('node_modules'), join(source, 'node_modules'), 'junction');
  else await run(source, 'npm', 'ci', '--include=dev', '--ignore-scripts');
  const node = (script, ...args) => run(source, process.execPath, `node_modules/${script}`, ...args);
  await Promise.all([
    node('vite/bin/vite.js', 'build'),
    node('typescript/bin/tsc', '-p', 'scripts/tsconfig.library.json', '--noCheck', '--declaration', 'false'),
  ]);
  return ['package.json', 'dist', 'lib', ...(shares ? [] : ['node_modules'])];
}

function hasSamePackages(source) {
  const [then, now] = [source, '.'].map(
    (folder) => JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8')).packages,
  );
  return Object.entries(then).every(([path, { version }]) => !path || now[path]?.version === version);
}

/** All at once, so that an interrupted run leaves no half of a build to be found. */
function keep(source, names, cache) {
  mkdirSync(dirname(cache), { recursive: true });
  const staging = mkdtempSync(`${cache}-`);
  try {
    for (const name of names)
      cpSync(join(source, name), join(staging, name), { recursive: true, verbatimSymlinks: true });
    if (!existsSync(cache)) renameSync(staging, cache);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
