import { spawn } from 'node:child_process';
import { installPackages } from './packages.js';
import { npm, root } from './run.js';

installPackages();
console.log('Building…');
npm('run', '--silent', 'build');

const server = spawn(process.execPath, ['lib/cli/main.js', ...process.argv.slice(2)], {
  cwd: root,
  stdio: ['inherit', 'pipe', 'inherit'],
});
server.stdout.pipe(process.stdout);
server.on('exit', (code) => process.exit(code ?? 0));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => server.kill(signal));

server.stdout.once('data', async (line) => {
  const url = /https?:[^\s"]+/.exec(String(line))?.[0];
  if (!url || !process.stdout.isTTY || process.env.BROWSER === 'none') return;
  const { default: open } = await import('open');
  // The address is printed, so a machine without a browser loses nothing.
  await open(url).catch(() => undefined);
});
