import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { verifyProof } from '../src/index.ts';
import * as a from './support/actions.ts';
import { launch, startApp } from './support/browser.ts';
import { DEAF_DESK, DESK, startProgram } from './support/orderDesk.ts';
import { staticHost } from './support/staticHost.ts';
import { lacks, scratch, THOROUGH } from './support/tools.ts';
import { PROGRAM, WITH_THE_DOM } from './support/typedProgram.ts';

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

  function compile(cwd, ...args) {
    const tsc = [resolve('node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext', ...args];
    const { stdout, status } = spawnSync(process.execPath, tsc, { cwd, encoding: 'utf8' });
    expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
  }

  async function expectWorking(name, source) {
    const cwd = path(name);
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(cwd, 'program.ts'), PROGRAM + WITH_THE_DOM);
    run('npm', ['install', '--engine-strict', '--prefer-offline', source], { cwd });
    compile(cwd, 'program.ts');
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

  // It builds the package twice more, in the way that the next test does once.
  test.runIf(THOROUGH)('from a git URL, it gives the typed library and the command', () =>
    expectWorking('from-git', `git+file://${repository()}`),
  );

  test('from npm pack in a fresh clone, it does too', async () => {
    const packed = String(run('npm', ['pack', '--silent'], { cwd: repository() }))
      .trim()
      .split('\n')
      .at(-1);
    await expectWorking('from-pack', join(repository(), packed));
  });

  // These go on with the install from the tarball.
  const cwd = path('from-pack');

  async function relayAndPage() {
    const command = join(cwd, 'node_modules/countersign/lib/cli/main.js');
    const relay = await startApp([process.execPath, command, 'relay', '--port', '0'], { cwd });
    onTestFinished(async () => void (await (relay.stop(), once(relay.child, 'exit'))));
    const browser = await launch();
    onTestFinished(() => browser.close());
    return { url: relay.url, page: await browser.newPage({ serviceWorkers: 'block' }) };
  }

  test('its types hold in a strict project that has Node’s types and not the DOM’s', () => {
    writeFileSync(join(cwd, 'server.ts'), PROGRAM);
    const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')];
    compile(cwd, '--lib', 'es2023', ...types, '--exactOptionalPropertyTypes', '--noEmit', 'server.ts');
  });

  test('the order desk of the docs serves a person in the app, and loses nothing when it is killed', async () => {
    const { url, page } = await relayAndPage();
    const asked = (order) => a.bubble(page, `Your order: ${order}`);
    async function answer(order, word) {
      await a.button(asked(order), word).click();
      await a.button(page.getByRole('dialog'), word).click();
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    }
    const proofs = () => readdirSync(join(cwd, 'proofs')).filter((name) => name.endsWith('.zip'));

    const first = await startProgram(cwd, DESK, url);
    await page.goto(first.line);
    await page.getByRole('textbox', { name: 'Username' }).fill('Bob');
    await a.button(page, 'Create user').click();
    await a.say(page, 'Forty crates');
    await asked('Forty crates').waitFor();
    await first.stop('SIGKILL');

    await answer('Forty crates', 'Approve');
    await a.say(page, 'Nine barrels');
    const deaf = await startProgram(cwd, DEAF_DESK, url);
    expect(await deaf.ended).toEqual({ code: 0, errors: expect.stringContaining('A faulty listener') });
    await a.say(page, 'Two sacks');

    const second = await startProgram(cwd, DESK, url);
    expect(second.line).toBe(first.line);
    await asked('Two sacks').waitFor();
    await answer('Nine barrels', 'Decline');
    await expect.poll(proofs).toHaveLength(2);
    expect(await second.stop('SIGINT')).toEqual({ code: 0, errors: '' });
    expect((await a.bubbleTexts(page)).filter((text) => text.startsWith('Your order'))).toHaveLength(3);

    const said = [];
    for (const name of proofs()) {
      const verdict = await verifyProof(readFileSync(join(cwd, 'proofs', name)), {
        trust: JSON.parse(deaf.line),
      });
      expect(verdict).toMatchObject({ integrity: 'intact', trust: 'trusted' });
      said.push(...verdict.findings.filter(({ code }) => code === 'answered').map(({ message }) => message));
    }
    expect(said.join()).toMatch(/approved/);
    expect(said.join()).toMatch(/declined/);
  });

  test('bundled for a page, it has no Node code, keeps its data in IndexedDB and talks over a relay', async () => {
    writeFileSync(join(cwd, 'index.html'), '<script type="module" src="page.js"></script>');
    writeFileSync(join(cwd, 'page.js'), `import * as all from 'countersign'; globalThis.countersign = all;`);
    const options = { root: cwd, base: './', configFile: false, logLevel: 'error', build: { minify: false } };
    const modules = (await build(options)).output.flatMap(({ moduleIds = [] }) => moduleIds);
    expect(modules.filter((id) => /node_modules.(ws|libsql)\b/.test(id))).toEqual([]);

    const { url, page } = await relayAndPage();
    await page.goto((await staticHost(join(cwd, 'dist'))).url);
    await page.evaluate(async (url) => {
      const { Server, openIndexedDbStore } = globalThis.countersign;
      const [here, there] = [new Server(await openIndexedDbStore('shop')), new Server()];
      const [alice, bob] = await Promise.all([here.createUser('alice'), there.createUser('bob')]);
      const heard = new Promise((resolve) => here.addEventListener('message', resolve));
      await alice.connect(url);
      const chat = await bob.accept(await alice.invite());
      await chat.send({ text: 'hello', file: { name: 'a.txt', bytes: new Blob(['quince']) } });
      await heard;
      await Promise.all([here.close(), there.close()]);
    }, url);
    await page.reload();
    const found = await page.evaluate(async () => {
      const { Server, openIndexedDbStore, verifyProof } = globalThis.countersign;
      const chat = await (await new Server(await openIndexedDbStore('shop')).getUser('alice')).chat('bob');
      const [{ text, file }] = await chat.messages();
      const { integrity } = await verifyProof(await chat.exportProof());
      return [text, new TextDecoder().decode(await file.bytes()), integrity];
    });
    expect(found).toEqual(['hello', 'quince', 'intact']);
  });
});
