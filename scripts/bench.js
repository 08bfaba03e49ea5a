import { installPackages } from './packages.js';
import { npm, run } from './run.js';
import { installTools } from './tools.js';

installPackages();
await installTools();
npm('run', 'build');
run(
  process.execPath,
  ['node_modules/vitest/vitest.mjs', 'run', '--project', 'bench', ...process.argv.slice(2)],
  { BENCH: 'true' },
);
