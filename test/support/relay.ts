import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { DEFAULT_LIMITS } from '../../src/relay/Mailboxes.ts';
import { Observer } from '../../src/relay/Observer.ts';
import { SqliteMailboxes } from '../../src/relay/SqliteMailboxes.ts';
import { startRelay } from '../../src/relay/startRelay.ts';
import { OwnWitness } from '../../src/relay/witness/OwnWitness.ts';
import { startApp } from './browser.ts';

export const openSocket = (url) => new WebSocket(url);

/** The real command, as a process of its own. */
export async function relayProcess(...flags) {
  const relay = await startApp([process.execPath, 'lib/cli/main.js', 'relay', ...flags]);
  const exited = once(relay.child, 'exit');
  const kill = (signal = 'SIGKILL') => (relay.child.kill(signal), exited);
  onTestFinished(() => kill());
  return { ...relay, kill };
}

/** The real relay in the test's own process, so that its store can be reached and wrapped. */
export async function relayHere(folder, options = {}) {
  return relayOn(new SqliteMailboxes(folder, { ...DEFAULT_LIMITS, ...options.limits }), options);
}

/** A relay that gives timestamps by this clock. Trusting `witness.certificate` makes them count. */
export async function witnessingRelay(folder, { now, ...options } = {}) {
  const witness = OwnWitness.fresh('witness.example', now);
  return { ...(await relayHere(folder, { witness, ...options })), witness };
}

export async function relayOn(mailboxes, { limits = {}, ...options } = {}) {
  const all = { ...DEFAULT_LIMITS, ...limits };
  const log = [];
  const observer = new Observer((line) => log.push(line));
  const relay = await startRelay({
    port: 0,
    host: '127.0.0.1',
    origins: [],
    heartbeatMs: 30_000,
    limits: all,
    mailboxes,
    observer,
    ...options,
  });
  let stopping;
  const stop = () => (stopping ??= relay.stop());
  onTestFinished(stop);
  return { url: `http://127.0.0.1:${relay.port}/`, mailboxes, log, stop };
}
