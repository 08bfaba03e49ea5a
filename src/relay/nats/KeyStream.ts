import { StorageType, type JetStreamManager } from '@nats-io/jetstream';
import type { KeyPlace } from '../witness/KeyPlace.ts';
import { patiently } from '../witness/patiently.ts';
import { unlessNoStream } from './unlessNoStream.ts';

export const WITNESS = 'COUNTERSIGN1_WITNESS';
const SUBJECT = 'countersign1.witness';

/**
 * The first message of a stream of its own, so relays that start together agree. NATS's monitoring shows a stream's
 * description, but not its messages.
 */
export class KeyStream implements KeyPlace {
  readonly name = `the stream ${WITNESS}`;
  readonly #manager: JetStreamManager;

  constructor(manager: JetStreamManager) {
    this.#manager = manager;
  }

  read(): Promise<string | undefined> {
    return patiently(() => this.#read());
  }

  keep(pem: string): Promise<string> {
    return patiently(() => this.#keep(pem));
  }

  async #read(): Promise<string | undefined> {
    const { streams } = this.#manager;
    const info = await streams.info(WITNESS).catch(unlessNoStream);
    if (!info?.state.messages) return undefined;
    return (await streams.getMessage(WITNESS, { seq: info.state.first_seq }))?.string();
  }

  async #keep(pem: string): Promise<string> {
    const earlier = await this.#read();
    if (earlier !== undefined) return earlier;
    const { streams } = this.#manager;
    if (!(await streams.info(WITNESS).catch(unlessNoStream)))
      await streams.add({ name: WITNESS, subjects: [SUBJECT], storage: StorageType.File, num_replicas: 3 });
    await this.#manager.jetstream().publish(SUBJECT, pem);
    const kept = await this.#read();
    if (kept === undefined) throw new Error('NATS did not keep the witness’s key');
    return kept;
  }
}
