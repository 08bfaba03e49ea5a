import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm, root } from './run.js';

/** Installs from the lock file, unless every package in it is there at its version. */
export function installPackages() {
  const locked = Object.entries(packagesIn('package-lock.json')).filter(
    ([path, { optional }]) => path && !optional,
  );
  const installed = packagesIn('node_modules/.package-lock.json');
  const complete = locked.every(
    ([path, { version }]) => installed[path]?.version === version && existsSync(join(root, path)),
  );
  if (complete) return;
  console.log('Installing packages…');
  npm('ci', '--include=dev', '--ignore-scripts');
}

function packagesIn(file) {
  const path = join(root, file);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}
