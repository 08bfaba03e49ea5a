import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

const SEGMENT_BYTES = 1460;
/** A timer that fires this late costs the line none of its speed. */
const SLACK_MS = 50;

/** One way of a line, which all its connections share. */
class Direction {
  bytes = 0;
  bitsPerSecond = Infinity;
  #freeAt = 0;

  async *carry(chunks) {
    for await (const chunk of chunks) {
      const step = this.bitsPerSecond === Infinity ? chunk.length : SEGMENT_BYTES;
      for (let at = 0; at < chunk.length; at += step) {
        const segment = chunk.subarray(at, at + step);
        await this.#occupy(segment.length);
        this.bytes += segment.length;
        yield segment;
      }
    }
  }

  async #occupy(bytes) {
    const now = performance.now();
    this.#freeAt = Math.max(this.#freeAt, now - SLACK_MS) + (bytes * 8000) / this.bitsPerSecond;
    if (this.#freeAt > now) await sleep(this.#freeAt - now);
  }
}

/** A line to a port on loopback. `up` and `down` each count their `bytes`, and keep to any `bitsPerSecond` set on them. */
export async function tcpProxy(port) {
  const line = { port: 0, up: new Direction(), down: new Direction(), connections: 0 };
  const sockets = new Set();
  const server = createServer({ noDelay: true, allowHalfOpen: true }, async (near) => {
    const far = connect({ port, host: '127.0.0.1', noDelay: true, allowHalfOpen: true });
    line.connections++;
    sockets.add(near).add(far);
    // A failure at either end destroys both, which is how the other end hears of it.
    await Promise.allSettled([
      pipeline(near, (chunks) => line.up.carry(chunks), far),
      pipeline(far, (chunks) => line.down.carry(chunks), near),
    ]);
    for (const socket of [near, far]) sockets.delete(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  line.port = server.address().port;
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return line;
}
