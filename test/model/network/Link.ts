import { toFrame } from '../../../src/sync/protocol.ts';

/** One device's line to the world. All its sockets share it, and frames queue behind each other in each direction. */
export class Link {
  delayMs = 0;
  bytesPerMs = Infinity;
  uploaded = 0;
  /** Frames other than heartbeats. */
  frames = 0;
  #free = { up: 0, down: 0 };
  #timeline;
  #device;
  #cuts = new Set();

  constructor(timeline, device) {
    this.#timeline = timeline;
    this.#device = device;
  }

  /** What is on its way is lost. */
  cut() {
    for (const cut of this.#cuts) cut();
    this.#free = { up: 0, down: 0 };
  }

  /** A WebSocket, as far as sync uses one. `mayAct` is asked before each frame that it sends. */
  open(relay, mayAct) {
    let [open, lost] = [true, false];
    const carry = (way, size, arrive) => {
      this.#free[way] = Math.max(this.#free[way], this.#timeline.now) + size / this.bytesPerMs;
      this.#timeline.at(this.#free[way] + this.delayMs, () => lost || arrive(), {
        device: this.#device,
        frame: true,
      });
    };
    const cut = () => {
      lost = true;
      this.#cuts.delete(cut);
      relay.release(client);
      this.#timeline.at(this.#timeline.now, () => socket.onclose(), { device: this.#device, frame: true });
    };
    const client = {
      send: (head, bytes) => {
        const frame = toFrame(head, bytes);
        carry('down', frame.length, () => open && socket.onmessage({ data: frame }));
      },
      close: cut,
    };
    const socket = {
      OPEN: 1,
      readyState: 1,
      bufferedAmount: 0,
      send: (frame) => {
        if (!mayAct()) return;
        this.uploaded += frame.length;
        this.frames += Number(frame.length > '{"t":"ping"}\n'.length);
        carry('up', frame.length, () => relay.hear(client, frame));
      },
      close: () => {
        open = false;
        carry('up', 0, () => (this.#cuts.delete(cut), relay.release(client)));
      },
    };
    this.#cuts.add(cut);
    carry('up', 0, () => relay.accept(client));
    return socket;
  }
}
