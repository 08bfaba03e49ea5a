import { installPackages } from './packages.js';
import { run } from './run.js';

installPackages();
run(process.execPath, ['scripts/build-library.js']);
run(
  process.execPath,
  [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--project',
    'unit',
    '--project',
    'component',
    ...process.argv.slice(2),
  ],
  { QUICK: 'true' },
);
