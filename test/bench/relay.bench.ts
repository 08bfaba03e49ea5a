import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { availableParallelism, loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { CORE } from '../../src/core/stored/Core.ts';
import { sign } from '../../src/crypto/signature.ts';
import { Server } from '../../src/index.ts';
import { ownCard } from '../../src/sync/own/ownCard.ts';
import { challengeText, toFrame } from '../../src/sync/protocol.ts';
import { startApp } from '../support/browser.ts';
import { startCluster } from '../support/nats.ts';
import { relayProcess } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';
import { median, report } from './report.ts';

const PAIRS = 10;
const IN_FLIGHT = 100;
const ROUNDS = 5;
const CONNECTIONS = 2000;

/** About the size of a sealed packet that holds one short text. */
const envelope = randomBytes(3000);
const { path } = scratch();
const headOf = (data) => JSON.parse(data.toString('latin1', 0, data.indexOf(10)));

async function person() {
  const server = new Server();
  await server.createUser('user');
  const [user] = await server[CORE].directory.all();
  return {
    id: user.id,
    card: (await ownCard(server[CORE], user.id)).jws,
    key: await server[CORE].directory.signingKey(user),
  };
}

async function open(url) {
  const socket = new WebSocket(url.replace('http', 'ws'));
  onTestFinished(() => socket.terminate());
  return socket;
}

async function signIn({ url }, { id, card, key }) {
  const socket = await open(`${url}relay/1`);
  const { origin } = new URL(url);
  const { nonce } = headOf((await once(socket, 'message'))[0]);
  socket.send(
    toFrame({ t: 'hello', card, origin, signature: await sign(key, challengeText(origin, nonce, id)) }),
  );
  expect(headOf((await once(socket, 'message'))[0]).t).toBe('welcome');
  return socket;
}

/** Envelopes a second that reach their receivers. Each sender keeps a fixed number on their way. */
async function throughput(lanes, each) {
  const start = performance.now();
  await Promise.all(
    lanes.map(
      ({ sender, receiver, frame, acknowledge }) =>
        new Promise((resolve) => {
          let [sent, received] = [0, 0];
          const send = () => sent++ < each && sender.send(frame);
          // A busy machine can make NATS time out, and that envelope would be waited for without end.
          sender.removeAllListeners('message').on('message', (data) => {
            if (data.includes('"refused"')) sender.send(frame);
          });
          receiver.removeAllListeners('message').on('message', (data) => {
            if (++received % 25 === 0) acknowledge?.(data);
            if (received === each) resolve();
            send();
          });
          for (let count = 0; count < IN_FLIGHT; count++) send();
        }),
    ),
  );
  return (lanes.length * each * 1000) / (performance.now() - start);
}

async function relayLanes(people, first, second = first) {
  return Promise.all(
    Array.from({ length: PAIRS }, async (_, index) => {
      const [from, to] = people.slice(index * 2);
      const [sender, receiver] = await Promise.all([signIn(first, from), signIn(second, to)]);
      const acknowledge = (data) => receiver.send(toFrame({ t: 'ack', seq: headOf(data).seq }));
      return { sender, receiver, acknowledge, frame: toFrame({ t: 'send', ref: 1, to: to.id }, envelope) };
    }),
  );
}

async function bareLanes() {
  const { url, stop } = await startApp([process.execPath, 'test/bench/forwarder.js']);
  onTestFinished(stop);
  return Promise.all(
    Array.from({ length: PAIRS }, async () => {
      const [from, to] = [0, 1].map(() => randomBytes(32).toString('hex'));
      const sockets = await Promise.all([open(url + from), open(url + to)]);
      await Promise.all(sockets.map((socket) => once(socket, 'open')));
      return { sender: sockets[0], receiver: sockets[1], frame: Buffer.concat([Buffer.from(to), envelope]) };
    }),
  );
}

const start = (...flags) => relayProcess('--port', '0', '--max-rate', '1000000', ...flags);
const people = (count) => Promise.all(Array.from({ length: count }, person));

test('envelopes a second', async () => {
  const cluster = await startCluster(path('nats'));
  onTestFinished(cluster.stop);
  const onNats = () => start('--nats', cluster.urls.join());
  const lanesOf = async (...relays) => relayLanes(await people(2 * PAIRS), ...relays);
  const rates = { bare: [], sqlite: [], nats: [], two: [] };
  async function measure(contenders) {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [name, lanes] of Object.entries(contenders)) {
        rates[name].push(await throughput(lanes, 5000));
        // What a back end clears up afterwards must not be charged to the next.
        await sleep(1500);
      }
    }
  }
  const first = await onNats();
  await measure({
    bare: await bareLanes(),
    sqlite: await lanesOf(await start('--data', path('speed'))),
    nats: await lanesOf(first),
  });
  // Only now, since a second relay reads the headers of all that the first one writes.
  await measure({ two: await lanesOf(first, await onNats()) });

  const compare = (work, name, other, target = {}) =>
    report(work, {
      value: median(rates[name]),
      baseline: median(rates[other]),
      unit: 'envelopes/s',
      ...target,
    });
  compare('relay on SQLite, against a forwarder', 'sqlite', 'bare', { atLeast: 0.25 });
  compare('relay on three NATS nodes, against SQLite', 'nats', 'sqlite', { atLeast: 0.7 });
  compare('two relays on three NATS nodes, against SQLite', 'two', 'sqlite');
  report('load average meanwhile', { value: loadavg()[0], unit: `on ${availableParallelism()} cores` });
});

test('memory with 2,000 connections', async () => {
  const cluster = await startCluster(path('nats for memory'));
  onTestFinished(cluster.stop);
  // Each of 200 users is signed in ten times, which costs the relay the same as 2,000 users and spares making their keys.
  const users = await people(CONNECTIONS / 10);
  for (const [name, flags] of [
    ['SQLite', ['--data', path('memory')]],
    ['NATS', ['--nats', cluster.urls.join()]],
  ]) {
    const relay = await start(...flags);
    for (let count = 0; count < CONNECTIONS; count += 20)
      await Promise.all(
        users
          .slice(count % users.length)
          .slice(0, 20)
          .map((user) => signIn(relay, user)),
      );
    const metrics = await (await fetch(`${relay.url}metrics`)).text();
    expect(metrics).toContain(`countersign_connections ${CONNECTIONS}`);
    const value = Number(/^process_resident_memory_bytes (\d+)/m.exec(metrics)[1]) / 1e6;
    report(`relay on ${name}, 2,000 signed-in connections`, { value, unit: 'MB', atMost: 300 });
  }
});
