import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** The first example of the library's page, to the letter. */
export const DESK = /```js\n(.*?)```/s.exec(readFileSync('docs/library.md', 'utf8'))[1];

/** Stands for a desk that was stopped after it had stored an order and an answer, and before it had dealt with them. */
export const DEAF_DESK = `
import { Server } from 'countersign';
import { openSqliteStore } from 'countersign/node';
const server = new Server(await openSqliteStore('desk.sqlite'));
const missing = new Set(['text', 'answer']);
server.addEventListener('message', ({ detail }) => missing.delete(detail.type) && !missing.size && server.close());
server.addEventListener('message', () => { throw new Error('A faulty listener'); });
console.log(JSON.stringify([...(await server.getPublicKeys()).values()]));
await (await server.getUser('Order desk')).connect(process.argv[2]).catch(({ code }) => code === 'closed' || process.exit(1));
`;

/** Runs a program where the package is installed, and waits for its first line. */
export async function startProgram(cwd, text, ...args) {
  writeFileSync(join(cwd, 'desk.mjs'), text);
  const child = spawn(process.execPath, ['desk.mjs', ...args], { cwd });
  onTestFinished(() => child.kill('SIGKILL'));
  let errors = '';
  child.stderr.on('data', (more) => (errors += more));
  const ended = once(child, 'close').then(([code]) => ({ code, errors }));
  const [line] = await Promise.race([once(child.stdout, 'data'), ended.then(() => [])]);
  if (!line) throw new Error(`The program ended early: ${errors}`);
  return { line: String(line).trim(), ended, stop: (signal) => (child.kill(signal), ended) };
}
