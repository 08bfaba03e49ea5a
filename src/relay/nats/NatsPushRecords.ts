import { StorageType, type JetStreamManager, type StoredMsg } from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import { RECORD_AGE_MS, type PushRecords, type RecordKind } from '../push/PushRecords.ts';
import { unlessNoStream } from './unlessNoStream.ts';

export const PUSHES = 'COUNTERSIGN1_PUSHES';

const subjectOf = (kind: string, mailbox: string): string => `countersign1.push.${kind}.${mailbox}`;

/** A stream of its own, made when someone first subscribes. Mail never waits for it. */
export class NatsPushRecords implements PushRecords {
  readonly #manager: JetStreamManager;

  constructor(manager: JetStreamManager) {
    this.#manager = manager;
  }

  async get(kind: RecordKind, mailbox: string): Promise<string | undefined> {
    return (await this.#message(kind, mailbox))?.string();
  }

  async put(kind: RecordKind, mailbox: string, text: string): Promise<void> {
    const { streams } = this.#manager;
    if (!(await streams.info(PUSHES).catch(unlessNoStream)))
      await streams.add({
        name: PUSHES,
        subjects: [subjectOf('*', '*')],
        max_msgs_per_subject: 1,
        max_age: nanos(RECORD_AGE_MS),
        storage: StorageType.File,
        num_replicas: 3,
      });
    await this.#manager.jetstream().publish(subjectOf(kind, mailbox), text);
  }

  async delete(kind: RecordKind, mailbox: string, text: string): Promise<void> {
    const message = await this.#message(kind, mailbox);
    if (message?.string() !== text) return;
    await this.#manager.streams.deleteMessage(PUSHES, message.seq, false).catch(async (error: unknown) => {
      // Another relay may have been first, or have put a newer one in its place.
      if ((await this.#message(kind, mailbox))?.seq === message.seq) throw error;
    });
  }

  async bytes(): Promise<number> {
    return (await this.#manager.streams.info(PUSHES).catch(unlessNoStream))?.state.bytes ?? 0;
  }

  #message(kind: RecordKind, mailbox: string): Promise<StoredMsg | null> {
    return this.#manager.streams
      .getMessage(PUSHES, { last_by_subj: subjectOf(kind, mailbox) })
      .catch(unlessNoStream);
  }
}
