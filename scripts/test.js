import { installPackages } from './packages.js';
import { npm, npmTogether } from './run.js';
import { installTools } from './tools.js';

installPackages();
await installTools();
await npmTogether('lint', 'types', 'build');
npm('exec', '--', 'vitest', 'run', ...process.argv.slice(2));
