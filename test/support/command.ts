import { spawnSync } from 'node:child_process';

/** Runs the built command. */
export const countersign = (...args) =>
  spawnSync(process.execPath, ['lib/cli/main.js', ...args], { encoding: 'utf8' });
