import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command in the project's folder, and ends this process if it fails. */
export function run(command, args, env = {}) {
  const { status, error } = spawnSync(command, args, {
    cwd: root,
    stdio: 'inherit',
    env: { ...process.env, ...env },
  });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Through the script that npm names in the environment, because `npm` itself needs a shell on Windows. */
function npmCommand(args) {
  const script = process.env.npm_execpath;
  return script ? [process.execPath, [script, ...args]] : ['npm', args];
}

export function npm(...args) {
  run(...npmCommand(args));
}

/** Runs these scripts side by side, and ends this process once all are done if any has failed. */
export async function npmTogether(...scripts) {
  const children = scripts.map((name) =>
    spawn(...npmCommand(['run', name]), { cwd: root, stdio: 'inherit' }),
  );
  const ends = await Promise.all(children.map((child) => once(child, 'exit')));
  if (ends.some(([status]) => status !== 0)) process.exit(1);
}
