import type { JetStreamManager } from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';
import { userIn } from './records.ts';
import { CARDS, cardSubject } from './Streams.ts';

const newsSubject = (id: string): string => `countersign1.news.${id}`;

/** The stream that holds each user's newest card. */
export class Cards {
  readonly #nats: NatsConnection;
  readonly #manager: JetStreamManager;
  readonly #known = new Set<string>();

  constructor(nats: NatsConnection, manager: JetStreamManager, onNew: (id: string) => void) {
    this.#nats = nats;
    this.#manager = manager;
    nats.subscribe(newsSubject('*'), {
      callback: (error, news) => {
        if (!error) onNew(userIn(news.subject));
      },
    });
  }

  async has(id: string): Promise<boolean> {
    return this.#known.has(id) || (await this.get(id)) !== undefined;
  }

  async get(id: string): Promise<string | undefined> {
    const message = await this.#manager.streams.getMessage(CARDS, { last_by_subj: cardSubject(id) });
    if (message) this.#known.add(id);
    return message?.string();
  }

  async put(id: string, card: string): Promise<void> {
    await this.#manager.jetstream().publish(cardSubject(id), card);
    this.#nats.publish(newsSubject(id), 'card');
  }

  async bytes(): Promise<number> {
    return (await this.#manager.streams.info(CARDS)).state.bytes;
  }
}
