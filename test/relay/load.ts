import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { challengeText, fromFrame, RelayFrame, toFrame } from '../../src/sync/protocol.ts';
import { cards, w } from './wire.ts';

const IN_FLIGHT = 32;

/** Keeps a user signed in for as long as the test runs, whatever happens to the relay. */
function stay(url, name, onFrame) {
  const { origin } = new URL(url);
  let [socket, ended] = [undefined, false];
  async function connect() {
    const own = (socket = new WebSocket(`${url.replace('http', 'ws')}relay/1`));
    const send = (head, bytes) => own.readyState === own.OPEN && own.send(toFrame(head, bytes));
    own.on('message', async (data) => {
      const { head, bytes } = fromFrame(RelayFrame, data);
      if (head.t !== 'challenge') return onFrame(head, bytes, send);
      const signature = await w.signAs(name, challengeText(origin, head.nonce, w.ids[name]));
      send({ t: 'hello', card: cards[name], origin, signature });
    });
    await once(own, 'close').catch(() => {});
    await sleep(50);
    if (!ended) void connect();
  }
  void connect();
  onTestFinished(() => ((ended = true), socket.terminate()));
}

const bytesOf = (number) => Buffer.alloc(2000, `${number} `);
const partOf = (ref) => ({ parcel: String(Math.floor(ref / 2000)).padStart(32, '0'), index: ref % 2000 });

/** Alice writes numbered envelopes to Bob, who collects them, and to Carol, who is away, and leaves parts. */
export function startLoad(url) {
  const [stored, found, stores, parts] = [new Set(), new Set(), new Set(), []];
  const gone = new Set();
  let [refs, writing] = [0, true];
  const note = (bytes) => {
    const number = parseInt(Buffer.from(bytes).toString('latin1', 0, 12));
    if (bytesOf(number).equals(bytes)) found.add(number);
  };
  const collect = (head, bytes, send) => {
    if (head.t === 'envelope') note(bytes);
    if (head.t === 'envelope') send({ t: 'ack', seq: head.seq });
  };

  function write(send) {
    const ref = ++refs;
    if (ref % 50 === 0) send({ t: 'put', ref, ...partOf(ref) }, bytesOf(ref));
    else send({ t: 'send', ref, to: w.ids[ref % 10 === 1 ? 'carol' : 'bob'] }, bytesOf(ref));
  }
  stay(url, 'bob', collect);
  stay(url, 'alice', (head, _, send) => {
    if (head.t === 'welcome') stores.add(head.store);
    if (head.t === 'stored') stored.add(head.ref);
    if (head.t === 'stored' && head.seq === undefined) parts.push(head.ref);
    const more = head.t === 'welcome' ? IN_FLIGHT : 1;
    for (let count = 0; count < more; count++) setTimeout(() => writing && write(send), Math.random() * 40);
  });

  return {
    stores,
    stored: () => stored.size,
    /** The parts of which the relay has said that it has none. */
    gone,
    awaited: () => [...stored].filter((number) => !found.has(number) && !gone.has(number)),
    /** Alice stops, and Carol comes for her mail and for the parts. */
    finish() {
      writing = false;
      stay(url, 'carol', (head, bytes, send) => {
        collect(head, bytes, send);
        if (head.t === 'envelope') return;
        if (head.t === 'part' && bytes.length > 0) note(bytes);
        else if (head.t === 'part') gone.add(head.ref);
        const ref = parts.find((number) => !found.has(number) && !gone.has(number));
        if (ref) send({ t: 'get', ref, owner: w.ids.alice, ...partOf(ref) });
        // A last part may still be on its way to being stored.
        else setTimeout(() => send({ t: 'ping' }), 100);
      });
    },
  };
}
