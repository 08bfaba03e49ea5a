import { installPackages } from './packages.js';
import { npm } from './run.js';
import { installTools } from './tools.js';

installPackages();
await installTools();
for (const script of ['lint', 'types', 'build']) npm('run', script);
npm('exec', '--', 'vitest', 'run', ...process.argv.slice(2));
