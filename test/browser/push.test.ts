import { expect, onTestFinished, test } from 'vitest';
import { Server } from '../../src/index.ts';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { PHONE } from '../support/browser.ts';
import { PASSPHRASE } from '../support/history.ts';
import { pushService } from '../support/pushService.ts';
import { relayProcess } from '../support/relay.ts';
import { useBrowser } from '../support/session.ts';
import { scratch } from '../support/tools.ts';

const { path } = scratch();
const session = useBrowser();

/** Chromium would subscribe at Google's service, so the mock takes the place of that part of it. */
function subscribeAtMock() {
  const bytesOf = (text) => Uint8Array.fromBase64(text, { alphabet: 'base64url' }).buffer;
  PushManager.prototype.getSubscription = async () => {
    const held = JSON.parse(localStorage.getItem('subscription'));
    return (
      held && {
        endpoint: held.endpoint,
        options: { applicationServerKey: bytesOf(held.key) },
        getKey: (name) => bytesOf(held[name]),
        unsubscribe: async () => localStorage.removeItem('subscription'),
      }
    );
  };
  PushManager.prototype.subscribe = async function ({ applicationServerKey: key }) {
    localStorage.setItem('subscription', JSON.stringify({ key, ...(await globalThis.subscribeFor(key)) }));
    return this.getSubscription();
  };
}

/** Bob's browser, and a blank page in it through which to reach the service worker. */
async function browserAt(url, service) {
  const options = { permissions: ['notifications'], serviceWorkers: 'allow', viewport: PHONE };
  const context = await session.newContext(options, url);
  await context.exposeFunction('subscribeFor', (key) => service.subscribe(key));
  await context.addInitScript(`if (globalThis.PushManager) (${subscribeAtMock})()`);
  const devtools = await context.newCDPSession(await context.newPage());
  const registered = new Promise((resolve) =>
    devtools.on(
      'ServiceWorker.workerRegistrationUpdated',
      ({ registrations: [first] }) => first && resolve(first),
    ),
  );
  await devtools.send('ServiceWorker.enable');
  const inWorker = (work) => context.serviceWorkers()[0].evaluate(work);
  return {
    context,
    /** Gives all that is then shown. */
    async deliver(data) {
      // Chromium can lose a notification if the list is read while it is being shown.
      await inWorker(() => {
        const { showNotification } = ServiceWorkerRegistration.prototype;
        self.raised = new Promise((resolve) => {
          self.registration.showNotification = (...args) =>
            showNotification.apply(self.registration, args).then(resolve);
        });
      });
      const { registrationId } = await registered;
      await devtools.send('ServiceWorker.deliverPushMessage', {
        origin: new URL(url).origin,
        registrationId,
        data,
      });
      await inWorker(() => self.raised);
      return this.shown();
    },
    shown: () =>
      inWorker(async () =>
        (await self.registration.getNotifications()).map(({ title, body }) => `${title}: ${body}`),
      ),
    /** Only a real press may open a window, so this gives the address that the worker asks to open. */
    press: () =>
      inWorker(async () => {
        const [notification] = await self.registration.getNotifications();
        return new Promise((resolve) => {
          self.clients.openWindow = async (address) => resolve(address);
          const event = new NotificationEvent('notificationclick', { notification });
          self.dispatchEvent(Object.assign(event, { waitUntil() {} }));
        });
      }),
  };
}

test('a closed, locked app is woken without a name or a word, and the press leads to the chat', async () => {
  const service = await pushService();
  const relay = await relayProcess('--port', '0', '--data', path('data'), '--push-host', service.origin);
  const server = new Server();
  onTestFinished(() => server.close());
  const user = await server.createUser('Alice');
  await user.connect(relay.url);
  const browser = await browserAt(relay.url, service);
  let page = await browser.context.newPage();
  await page.goto(await user.invite());
  await page.getByRole('textbox', { name: 'Username' }).fill('Bob');
  await a.button(page, 'Create user').click();
  await a.say(page, 'Hello');
  await a.bubble(page, 'Hello').getByRole('img', { name: 'Delivered', exact: true }).waitFor();
  await a.setPassphrase(page, PASSPHRASE);
  const whileClosed = () => page.getByRole('checkbox', { name: 'Also while the app is closed' });
  const subscription = () => page.evaluate(() => localStorage.getItem('subscription'));
  await page.getByRole('checkbox', { name: /Notify me/ }).check();
  await whileClosed().waitFor();
  expect(await subscription()).toBeNull();
  await whileClosed().check();
  await page.getByText('will notify this browser').waitFor();
  await expectAccessible(page, 'push');
  await page.close();

  await (await user.chat('Bob')).send({ text: 'Marmalade' });
  await expect.poll(() => service.pushes).toHaveLength(1);
  expect(await browser.deliver('Call this number')).toEqual(['Countersign: You may have a new message']);
  expect(await browser.deliver(service.pushes[0].text)).toEqual(['Countersign: New message']);
  const address = await browser.press();
  await expect.poll(browser.shown).toEqual([]);
  page = await browser.context.newPage();
  await page.goto(address);
  await page.getByLabel('Passphrase').waitFor();
  expect(await page.locator('body').innerText()).not.toMatch(/Alice|Marmalade/);
  await page.getByLabel('Passphrase').fill(PASSPHRASE);
  await a.button(page, 'Unlock').click();
  await a.bubble(page, 'Marmalade').waitFor();

  await a.openMain(page, 'Settings');
  await whileClosed().uncheck();
  await expect.poll(subscription).toBeNull();
});
