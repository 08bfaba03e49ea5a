import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Full } from '../limits/Usage.ts';
import type { Depositor } from '../Mailboxes.ts';
import { PACK_BYTES, PACK_ENVELOPES } from './records.ts';

export interface Deposit {
  bytes: Uint8Array;
  from: Depositor;
  resolve: (result: number | Full) => void;
  reject: (error: unknown) => void;
}

/** Writes one pack at a time to each mailbox. What arrives meanwhile makes up the next. */
export class Packer {
  readonly #write: (to: string, deposits: Deposit[]) => Promise<void>;
  readonly #queues = new Map<string, Deposit[]>();

  constructor(write: (to: string, deposits: Deposit[]) => Promise<void>) {
    this.#write = write;
  }

  put(to: string, bytes: Uint8Array, from: Depositor): Promise<number | Full> {
    return new Promise((resolve, reject) => {
      const deposit = { bytes, from, resolve, reject };
      if (!this.#queues.get(to)?.push(deposit)) void this.#drain(to, [deposit]);
    });
  }

  async #drain(to: string, queue: Deposit[]): Promise<void> {
    this.#queues.set(to, queue);
    await nextTurn();
    while (queue.length > 0) {
      let size = 0;
      const over = queue.findIndex(
        ({ bytes }, index) => (size += bytes.length) > PACK_BYTES || index === PACK_ENVELOPES,
      );
      const deposits = queue.splice(0, over < 0 ? queue.length : Math.max(1, over));
      await this.#write(to, deposits).catch((error: unknown) => {
        // Those behind it would each wait as long again for the same answer.
        for (const { reject } of [...deposits, ...queue.splice(0)]) reject(error);
      });
    }
    this.#queues.delete(to);
  }
}
