import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { startApp } from './support/browser.ts';
import { lacks, scratch } from './support/tools.ts';

const PROGRAM = `
import { createMemoryStore, Server, TextMessage, type Message } from 'countersign';
import type { Store } from 'countersign';
const store: Store = createMemoryStore();
const server = new Server(store);
server.addEventListener('rejected', ({ detail }) => console.log(detail.code));
const david = await server.createUser('david');
await server.createUser('jenifer');
await david.sendTextMessage('hello everybody', 'jenifer');
await david.sendTextMessage('hello', 'nobody');
const messages: Message[] = await server.getChat('david', 'jenifer');
for (const message of messages) if (message instanceof TextMessage) console.log(message.getText());
// @ts-expect-error A receiver is a name.
export const wrong = () => david.sendTextMessage('hello', 7);
// @ts-expect-error A store's rows are not public.
export const inside = () => store.list('entries');
store.close();
`;

test('the package exports these names and no others', async () => {
  expect(Object.keys(await import('../src/index.ts')).sort()).toEqual([
    'CountersignError',
    'Message',
    'Server',
    'TextMessage',
    'User',
    'VoiceMessage',
    'createMemoryStore',
    'exportProof',
    'generateKey',
    'openIndexedDbStore',
    'signMessage',
    'verifyProof',
    'verifySignature',
  ]);
});

test('the lock file names no registry', () => {
  expect(readFileSync('package-lock.json', 'utf8')).not.toContain('"resolved"');
});

describe.skipIf(lacks('git'))('installed outside the checkout', { timeout: 240_000 }, () => {
  const { path, run } = scratch();

  async function expectWorking(name, source) {
    const cwd = path(name);
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(cwd, 'program.ts'), PROGRAM);
    run('npm', ['install', '--engine-strict', '--prefer-offline', source], { cwd });
    run(
      process.execPath,
      [resolve('node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext', 'program.ts'],
      { cwd },
    );
    expect(String(run(process.execPath, ['program.js'], { cwd }))).toBe(
      'unknown-receiver\nhello everybody\n',
    );
    // npx does not pass a signal on, so the whole process group is ended.
    const app = await startApp(['npx', '--no', '--', 'countersign', '--port', '0'], { cwd, detached: true });
    try {
      const script = /src="(.*?\.js)"/.exec(await (await fetch(app.url)).text())[1];
      expect((await fetch(new URL(script, app.url))).status).toBe(200);
    } finally {
      process.kill(-app.pid);
    }
  }

  /** A repository of the working tree's files, so that no build here is disturbed. */
  function repository() {
    const cwd = path('repository');
    if (existsSync(cwd)) return cwd;
    const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
      encoding: 'utf8',
    });
    for (const file of files.split('\0').filter((each) => each && existsSync(each)))
      cpSync(file, join(cwd, file));
    for (const args of [['init'], ['add', '.'], ['commit', '--no-gpg-sign', '-m', 'Copy']]) {
      run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd });
    }
    return cwd;
  }

  test('from a git URL, it gives the typed library and the command', () =>
    expectWorking('from-git', `git+file://${repository()}`));

  test('from npm pack in a fresh clone, it does too', async () => {
    const packed = String(run('npm', ['pack', '--silent'], { cwd: repository() }))
      .trim()
      .split('\n')
      .at(-1);
    await expectWorking('from-pack', join(repository(), packed));
  });
});
