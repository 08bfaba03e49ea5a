import { installPackages } from './packages.js';
import { npm } from './run.js';

// `npm pack` in a fresh clone gets here before anything is installed.
installPackages();
npm('run', '--silent', 'build');
