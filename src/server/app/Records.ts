import { readAnnotations } from '../../core/reading/annotations.ts';
import type { Audit, Sharing } from '../../core/reading/audit.ts';
import type { View } from '../../core/reading/groups.ts';
import { inspectOne, type Entry } from '../../core/reading/inspection.ts';
import { countMissing, listByTime, type Filter } from '../../core/reading/listing.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import { listRefusals, type Refusal } from '../../core/stored/refusals.ts';
import { erase } from '../../core/writing/erasing.ts';
import type { Server } from '../Server.ts';

/** @internal All that the Server has stored or refused, across its users and chats. */
export class Records {
  readonly #core: Core;

  constructor(server: Server) {
    this.#core = server[CORE];
  }

  list(filter: Filter | undefined, order: { newestFirst: boolean; limit: number }): Promise<Entry[]> {
    return listByTime(this.#core, filter, order);
  }

  /** Reads one entry again and checks all of it, media included. */
  check(order: number): Promise<Entry | undefined> {
    return inspectOne(this.#core, order);
  }

  /** The edits and the withdrawal of a message. */
  async amendments(view: View, id: string): Promise<Entry[]> {
    const annotations = await readAnnotations(this.#core, view, id);
    return annotations.filter(({ verified }) => /^(edit|withdraw)$/.test(verified?.statement.type ?? ''));
  }

  /** How many messages were once stored and no longer are. */
  missing(): Promise<number> {
    return countMissing(this.#core);
  }

  refusals(): Promise<Refusal[]> {
    return listRefusals(this.#core.store);
  }

  /** Checks every stored statement, in shares that the caller hands to workers. */
  async audit(sharing: Sharing): Promise<Audit> {
    return (await import('../../core/reading/audit.ts')).auditAll(this.#core, sharing);
  }

  /** Deletes a message's words and media, for every user. Its statement stays. */
  erase(order: number): Promise<void> {
    return erase(this.#core, order);
  }
}
