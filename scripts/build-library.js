import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root, run } from './run.js';

rmSync(join(root, 'lib'), { recursive: true, force: true });
run(process.execPath, [
  createRequire(import.meta.url).resolve('typescript/bin/tsc'),
  '-p',
  'scripts/tsconfig.library.json',
]);
chmodSync(join(root, 'lib/cli/main.js'), 0o755);
