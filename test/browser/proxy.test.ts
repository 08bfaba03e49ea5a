import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { onPath } from '../../scripts/tools.js';
import { documented } from '../relay/documented.ts';
import { dial } from '../relay/wire.ts';
import * as a from '../support/actions.ts';
import { launch } from '../support/browser.ts';
import { freePorts } from '../support/nats.ts';
import { relayProcess } from '../support/relay.ts';
import { lacks, scratch } from '../support/tools.ts';

const { path, folder, run } = scratch();
const ADDRESS_CONNECTIONS = 8;

/** The manual's site, with only its ports and its certificate's folder changed. */
function startNginx(port, relayPort) {
  const request =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  run('openssl', `${request} -keyout privkey.pem -out fullchain.pem`.split(' '));
  const site = documented('nginx')
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    // Not every machine has IPv6.
    .replace('listen [::]:443', `listen unix:${path('nginx.sock')}`)
    .replaceAll('/etc/letsencrypt/live/chat.example.org', folder)
    .replace(':7420', `:${relayPort}`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${path(name)};`,
  );
  const main = `daemon off; master_process off; pid ${path('nginx.pid')}; events {}`;
  writeFileSync(path('nginx.conf'), `${main} http { ${temporary.join(' ')} ${site} }`);
  const nginx = spawn(onPath('nginx'), ['-c', path('nginx.conf'), '-p', folder, '-e', path('error.log')], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  onTestFinished(() => nginx.kill('SIGKILL') && once(nginx, 'exit'));
}

async function newPage() {
  const browser = await launch();
  onTestFinished(() => browser.close());
  return browser.newPage({ ignoreHTTPSErrors: true, serviceWorkers: 'block', locale: 'en-GB' });
}

test.skipIf(lacks('nginx', 'openssl'))(
  'two browsers talk through the documented relay, behind nginx with TLS',
  async () => {
    const [port, relayPort] = await freePorts(2);
    const url = `https://localhost:${port}/`;
    const flags = /countersign relay (--.*)/
      .exec(documented('ini'))[1]
      .replace('/var/lib/countersign', path('data'))
      .replace('https://chat.example.org', url)
      .split(' ');
    await relayProcess(
      ...flags,
      '--port',
      String(relayPort),
      '--max-address-connections',
      String(ADDRESS_CONNECTIONS),
    );
    startNginx(port, relayPort);
    const [alice, bob] = await Promise.all([newPage(), newPage()]);
    const statusOf = async (route) => (await alice.request.get(url + route)).status();
    await expect.poll(() => statusOf('health')).toBe(200);
    expect(await statusOf('metrics')).toBe(403);

    await alice.goto(url);
    await a.createUser(alice, 'Alice');
    await alice.locator('.sidebar').getByRole('status').filter({ hasText: 'Connected' }).waitFor();
    await a.button(alice, 'Invite').click();
    const link = await alice.getByRole('textbox', { name: 'Invite link' }).inputValue();
    expect(link.startsWith(url)).toBe(true);
    await a.button(alice, 'Close').click();
    await bob.goto(link);
    await bob.getByRole('textbox', { name: 'Username' }).fill('Bob');
    await a.button(bob, 'Create user').click();
    await a.say(bob, 'Through the proxy');
    await a.openChat(alice, 'Bob');
    await a.bubble(alice, 'Through the proxy').waitFor();

    const buffer = Buffer.alloc(1_500_000, 'quince ');
    await a.upload(alice, a.button(alice, 'Attach file'), {
      name: 'quince.txt',
      mimeType: 'text/plain',
      buffer,
    });
    await a.button(alice, 'Remove quince.txt').waitFor();
    await a.say(alice, 'And back');
    const saved = await a.downloadFrom(bob, a.button(bob, /^Download quince/));
    expect(readFileSync(saved.path).equals(buffer)).toBe(true);

    // The relay hears of each visitor's address from nginx, whatever the visitor claims.
    const codes = [];
    for (let count = 0; count < ADDRESS_CONNECTIONS; count++) {
      const options = {
        ca: readFileSync(path('fullchain.pem')),
        headers: { 'X-Forwarded-For': `192.0.2.${count}` },
      };
      codes.push((await (await dial({ url }, options)).ask({ t: 'ping' })).code);
    }
    expect(codes.at(-1)).toBe('address-connections');
  },
);
