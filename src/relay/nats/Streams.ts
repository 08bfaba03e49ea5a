import {
  DiscardPolicy,
  JetStreamApiCodes,
  JetStreamApiError,
  StorageType,
  type StreamAPI,
  type StreamConfig,
  type StreamInfo,
  type StreamState,
} from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import * as v from 'valibot';
import { randomId } from '../../crypto/bytes.ts';
import { CountersignError } from '../../error.ts';
import { subjectOf } from './records.ts';

// A stream cannot be renamed, so these keep the names that version 1 gave them.
export const MAIL = 'COUNTERSIGN1_ENVELOPES';
export const CARDS = 'COUNTERSIGN1_CARDS';
export const cardSubject = (id: string): string => `countersign1.card.${id}`;

const VERSION = 2;

/** Kept as the description of the mail's stream, so that the two are made and lost together. */
const Label = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ version: v.number(), id: v.optional(v.string(), ''), secret: v.optional(v.string(), '') }),
);

export interface StoreState {
  id: string;
  secret: string;
  mail: StreamState;
}

/** Makes, upgrades and looks at a relay's two streams. */
export class Streams {
  readonly #api: StreamAPI;
  readonly #ageMs: number;

  constructor(api: StreamAPI, ageMs: number) {
    this.#api = api;
    this.#ageMs = ageMs;
  }

  /** Makes any that is missing. With `starting`, this relay's age limit becomes the stream's. */
  async ensure(starting = false): Promise<StoreState> {
    const found = await this.#found(MAIL, () => this.#config(randomId(), randomId()));
    const parsed = v.safeParse(Label, found.config.description);
    // Version 1 had no label, and took its id from the time at which the stream was made.
    const { version, id, secret } = parsed.success
      ? parsed.output
      : { version: 1, id: found.created.slice(0, 19), secret: randomId() };
    if (version > VERSION)
      throw new CountersignError(
        'newer-version',
        'The data in NATS is left untouched, because it is from a newer Countersign.',
      );
    await this.#found(CARDS, () => ({ subjects: [cardSubject('*')], max_msgs_per_subject: 1 }));
    if (version < VERSION || (starting && found.config.max_age !== nanos(this.#ageMs)))
      await this.label(id, secret);
    return { id, secret, mail: found.state };
  }

  async label(id: string, secret: string): Promise<void> {
    await this.#api.update(MAIL, this.#config(id, secret));
  }

  /**
   * NATS itself refuses nothing. A replica decides on a limit or a duplicate as it applies a message, and after a
   * restart it can decide otherwise than the rest, which shifts its sequence numbers for good.
   */
  #config(id: string, secret: string): Partial<StreamConfig> {
    return {
      description: JSON.stringify({ version: VERSION, id, secret }),
      subjects: [subjectOf('*')],
      max_age: nanos(this.#ageMs),
      max_bytes: -1,
      max_msgs_per_subject: -1,
      discard: DiscardPolicy.Old,
      discard_new_per_subject: false,
      // No message has an id. Unset, an update keeps the old window, which NATS rejects if it is above the age limit.
      duplicate_window: 0,
    };
  }

  async #found(name: string, config: () => Partial<StreamConfig>): Promise<StreamInfo> {
    try {
      return await this.#api.info(name);
    } catch (error) {
      if (!(error instanceof JetStreamApiError) || error.code !== JetStreamApiCodes.StreamNotFound)
        throw error;
      return this.#api.add({ ...config(), name, storage: StorageType.File, num_replicas: 3 });
    }
  }
}
