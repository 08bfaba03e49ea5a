import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Server } from '../../src/index.ts';
import * as a from '../support/actions.ts';
import { PHONE, startApp } from '../support/browser.ts';
import { countersign } from '../support/command.ts';
import { firstRelease, lacksFirstRelease } from '../support/firstRelease.ts';
import { linkDevice } from '../support/linking.ts';
import { sha256, unpack } from '../support/proofs.ts';
import { relayProcess } from '../support/relay.ts';
import { useBrowser } from '../support/session.ts';
import { scratch, THOROUGH } from '../support/tools.ts';

/** The first release cuts a file into chunks of 256,000 bytes. */
const FILE_BYTES = 600_000;

/** In a group, today's mark also counts the members. */
const MARKS = { Sent: /^Sent/, Delivered: /^Delivered/, Read: /^Read|, read by/ };

const { path } = scratch();

const connected = (page) =>
  page.locator('.sidebar').getByRole('status').filter({ hasText: 'Connected' }).waitFor();
const marked = (page, text, stage) => a.bubble(page, text).getByRole('img', { name: MARKS[stage] }).waitFor();
const verified = (page, text) => a.button(a.bubble(page, text), 'Verified').waitFor();

async function inviteHash(page) {
  await a.button(page, 'Invite').click();
  const link = await page.getByRole('textbox', { name: 'Invite link' }).inputValue();
  await a.button(page, 'Close').click();
  return new URL(link).hash;
}

async function sendFile(page, caption) {
  const file = { name: `${crypto.randomUUID().slice(0, 8)}.dat`, buffer: randomBytes(FILE_BYTES) };
  await a.upload(page, a.button(page, 'Attach file'), { ...file, mimeType: 'application/octet-stream' });
  await a.button(page, `Remove ${file.name}`).waitFor();
  await a.say(page, caption);
  return file;
}

async function expectFile(page, { name, buffer }) {
  const saved = await a.downloadFrom(page, a.button(page, new RegExp(`^Download ${name}`)));
  expect(readFileSync(saved.path).equals(buffer)).toBe(true);
}

const hashOf = ({ buffer }) => sha256(buffer);
const filesIn = async (chat) =>
  Promise.all((await chat.messages()).map(async ({ file }) => sha256(await file.bytes())));

async function expectIntactProof(page, texts) {
  const proof = await a.exportChat(page);
  const { integrity, findings } = JSON.parse(countersign('verify', '--json', proof.path).stdout);
  expect(integrity, JSON.stringify(findings)).toBe('intact');
  const bodies = String((await unpack(readFileSync(proof.path)))['bodies.jsonl']);
  for (const text of texts) expect(bodies).toContain(text);
}

describe.skipIf(lacksFirstRelease())('the first release', () => {
  const session = useBrowser();
  let oldCommand;
  let oldApp;

  beforeAll(async () => {
    oldCommand = await firstRelease();
    oldApp = await startApp([process.execPath, oldCommand, '--port', '0']);
  }, 300_000);
  afterAll(() => oldApp?.stop());

  async function oldRelay(...flags) {
    const relay = await startApp([process.execPath, oldCommand, 'relay', ...flags]);
    const exited = once(relay.child, 'exit');
    const stop = () => (relay.stop(), exited);
    onTestFinished(stop);
    return { url: relay.url, stop };
  }

  /** In the app that the relay serves, which is of the relay's release. */
  async function host(relay, name) {
    const page = await session.open({}, relay.url);
    await a.createUser(page, name);
    await connected(page);
    return page;
  }

  async function guest(app, invite, name) {
    const page = await session.open({}, app.url + invite);
    await page.getByRole('textbox', { name: 'Username' }).fill(name);
    await a.button(page, 'Create user').click();
    await a.messageBox(page).waitFor();
    return page;
  }

  /** Today's library, which fills a group for much less than another browser would. */
  async function program(link, name) {
    const server = new Server();
    onTestFinished(() => server.close());
    const user = await server.createUser(name);
    await user.accept(link);
    return user;
  }

  describe.for([
    ['its own', oldRelay, () => session],
    ['today’s', relayProcess, () => oldApp],
  ])('talks with today’s app through %s relay', ([, start, otherApp]) => {
    /** Alice has the app of the relay's release, and Bob the other. */
    async function meet() {
      const relay = await start('--port', '0', '--data', path(crypto.randomUUID()));
      const alice = await host(relay, 'Alice');
      const invite = await inviteHash(alice);
      return { alice, bob: await guest(otherApp(), invite, 'Bob'), link: relay.url + invite };
    }

    test('in a chat', async () => {
      const { alice, bob } = await meet();
      const quince = await sendFile(bob, 'Quince for you');
      await marked(bob, 'Quince', 'Delivered');
      await a.openChat(alice, 'Bob');
      await expectFile(alice, quince);
      await marked(bob, 'Quince', 'Read');

      await a.openMain(bob, 'Settings');
      const rhubarb = await sendFile(alice, 'Rhubarb in return');
      await marked(alice, 'Rhubarb', 'Delivered');
      await a.openChat(bob, 'Alice');
      await expectFile(bob, rhubarb);
      await marked(alice, 'Rhubarb', 'Read');
      for (const page of [alice, bob]) await expectIntactProof(page, ['Quince', 'Rhubarb']);
    });

    test.runIf(THOROUGH)('in a group of four, where receipts are lazy', async () => {
      const { alice, bob, link } = await meet();
      const programs = await Promise.all(['Carol', 'Dave'].map((name) => program(link, name)));
      for (const name of ['Bob', 'Carol', 'Dave']) await a.conversation(alice, name).waitFor();
      await a.openMain(alice, 'New group');
      await alice.getByRole('textbox', { name: 'Group name' }).fill('Preserves');
      for (const name of ['Bob', 'Carol', 'Dave']) await alice.getByRole('checkbox', { name }).check();
      await a.button(alice, 'Create group').click();
      await alice.getByRole('region', { name: 'Chat with Preserves' }).waitFor();

      // Only these two read for now, so each one's "Read" rests on a receipt from the other release.
      const damson = await sendFile(alice, 'Damson for all');
      await marked(alice, 'Damson', 'Delivered');
      await a.openChat(bob, 'Preserves');
      await expectFile(bob, damson);
      await marked(alice, 'Damson', 'Read');
      const medlar = await sendFile(bob, 'Medlar too');
      await expectFile(alice, medlar);
      await marked(bob, 'Medlar', 'Read');

      // Their receipts go only to Alice and Bob, and what is said next follows them.
      const chats = [];
      for (const user of programs) {
        await expect
          .poll(async () => filesIn(await user.chat('Preserves')))
          .toEqual([damson, medlar].map(hashOf));
        chats.push(await user.chat('Preserves'));
        await chats.at(-1).markRead();
      }
      await chats[0].send({ text: 'Sloe from Carol' });
      for (const page of [alice, bob]) await verified(page, 'Sloe');
      await a.say(alice, 'Greengage from Alice');
      await verified(bob, 'Greengage');
      await a.say(bob, 'Bullace from Bob');
      await verified(alice, 'Bullace');
      const texts = ['Damson', 'Medlar', 'Sloe', 'Greengage', 'Bullace'];
      for (const chat of chats)
        await expect
          .poll(async () => (await chat.messages()).map(({ text }) => text.split(' ')[0]))
          .toEqual(texts);
      for (const page of [alice, bob]) await expectIntactProof(page, texts);
    });
  });

  test.runIf(THOROUGH)('writes to, and hears from, a person with two devices', async () => {
    const relay = await relayProcess('--port', '0', '--data', path('two devices'));
    const laptop = await host(relay, 'Alice');
    const bob = await guest(oldApp, await inviteHash(laptop), 'Bob');
    await a.conversation(laptop, 'Bob').waitFor();
    const phone = await session.open({ viewport: PHONE }, relay.url);
    await linkDevice(laptop, phone, 'Phone');
    for (const page of [laptop, phone]) await a.openChat(page, 'Bob');

    const quince = await sendFile(bob, 'Quince for both');
    for (const page of [laptop, phone]) await expectFile(page, quince);
    await marked(bob, 'Quince', 'Read');

    await a.openMain(bob, 'Settings');
    const files = [await sendFile(phone, 'Damson by phone'), await sendFile(laptop, 'Medlar by laptop')];
    await a.say(phone, 'Sloe by phone');
    await a.say(laptop, 'Bullace by laptop');
    const texts = ['Damson', 'Medlar', 'Sloe', 'Bullace'];
    for (const page of [laptop, phone]) for (const text of texts) await marked(page, text, 'Delivered');
    await a.openChat(bob, 'Alice');
    for (const text of texts) await verified(bob, text);
    for (const file of files) await expectFile(bob, file);
    await a.say(bob, 'Rhubarb to end');
    for (const page of [laptop, phone]) await verified(page, 'Rhubarb');
  });

  test('leaves mail in its relay’s store that arrives once the relay, and so the app, is upgraded', async () => {
    const relay = await oldRelay('--port', '0', '--data', path('upgraded'));
    const alice = await host(relay, 'Alice');
    const bob = await guest(relay, await inviteHash(alice), 'Bob');
    await a.openChat(alice, 'Bob');
    const [profile, address] = [bob.context(), bob.url()];
    await bob.close();
    const quince = await sendFile(alice, 'Quince while you were away');
    await marked(alice, 'Quince', 'Sent');
    // With the sender gone, it can come from nowhere but the store.
    await alice.context().close();
    await relay.stop();

    await relayProcess('--port', new URL(relay.url).port, '--data', path('upgraded'));
    const returned = await profile.newPage();
    await returned.goto(address);
    await verified(returned, 'Quince');
    await expectFile(returned, quince);
  });
});
