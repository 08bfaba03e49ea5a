import { on, once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { ownCard } from '../../src/sync/own/ownCard.ts';
import { challengeText, fromFrame, RelayFrame, toFrame } from '../../src/sync/protocol.ts';
import { world } from '../support/world.ts';

export const w = await world(['alice', 'bob', 'carol']);
export const cards = {};
for (const [name, id] of Object.entries(w.ids)) cards[name] = (await ownCard(w.core, id)).jws;

/** Speaks the protocol frame by frame. */
export async function dial({ url }, options = {}) {
  const socket = new WebSocket(`${url.replace(/^http/, 'ws')}relay/1`, options);
  onTestFinished(() => socket.terminate());
  const frames = on(socket, 'message');
  const closed = once(socket, 'close');
  closed.catch(() => {});
  const next = async () => {
    const { head, bytes } = fromFrame(RelayFrame, (await frames.next()).value[0]);
    return bytes.length > 0 ? { ...head, bytes } : head;
  };
  const ask = (head, bytes) => (socket.send(toFrame(head, bytes)), next());
  const { nonce } = await next();
  async function hello(
    name,
    { signer = name, origin = new URL(url).origin, signedOrigin = origin, ...more } = {},
  ) {
    const signature = await w.signAs(signer, challengeText(signedOrigin, more.nonce ?? nonce, w.ids[name]));
    return ask({ t: 'hello', card: cards[name], origin, signature, ...more });
  }
  return { socket, next, ask, hello, closed, nonce };
}

export const PARCEL = 'a'.repeat(32);

export async function signedIn(relay, name, options) {
  const client = await dial(relay, options);
  const welcome = await client.hello(name);
  expect(welcome.t).toBe('welcome');
  const ask = (head, bytes) => client.ask({ ref: 1, ...head }, bytes);
  return {
    ...client,
    welcome,
    send: (to, bytes = Buffer.from('sealed')) => ask({ t: 'send', to: w.ids[to] }, bytes),
    waits: async (to, seq) => (await ask({ t: 'track', to: w.ids[to], seq })).waiting,
    put: (index, bytes) => ask({ t: 'put', parcel: PARCEL, index }, bytes),
    get: (owner, index) => ask({ t: 'get', owner: w.ids[owner], parcel: PARCEL, index }),
    drop: () => ask({ t: 'drop', parcel: PARCEL }),
  };
}
