import { expected } from '../../error.ts';
import { asksApproval, isComposed, mediaOf, parseBody, textOf, type Content } from '../../messages/body.ts';
import { isPicture } from '../../messages/mediaExtension.ts';
import { folded, termsOf } from '../../messages/searchText.ts';
import { createQueue } from '../../queue.ts';
import type { ForwardCheck } from '../../rules/forward/Forwarded.ts';
import type { Spoken } from '../../rules/history.ts';
import { EntryRow, wellFormed } from '../../storage/schema.ts';
import { MAX_NUMBER, type Query } from '../../storage/Store.ts';
import type { Core } from '../stored/Core.ts';
import { bodyLabel } from '../stored/entries.ts';
import { sees, viewOf, type View } from './groups.ts';
import type { Watch } from './scanning.ts';
import { findMessage } from './timeline.ts';

const BATCH = 1000;

export type SearchKind = 'text' | 'voice' | 'file' | 'image' | 'approval' | 'document' | 'link';

/** Whatever could be an address. Which of them are links is for the page to say. */
const LINK_LIKE = /[^\s.]\.\p{L}{2}|:\/\//u;

export interface Search {
  user: string;
  text: string;
  from?: string;
  chat?: string;
  kind?: SearchKind;
  /** Claimed times, as ISO 8601. */
  since?: string;
  before?: string;
  limit: number;
}

export interface Hit {
  chat: string;
  position: number;
  /** The version that matched. */
  version: Spoken;
  /** If that is an edit: the message itself, with its file and its newest text. */
  message?: Spoken;
  outdated: 'withdrawn' | 'earlier version' | undefined;
  forward?: ForwardCheck;
}

/** Only a lead. Whatever it leads to is verified and matched again before it is a hit. */
interface Lead {
  id: string;
  chat: string;
  from: string;
  time: string;
  words: string;
  /** Unknown for an edit, which takes its original's. */
  kinds: SearchKind[] | undefined;
}

/** Lives in memory only, and reads back through history only as far as a search needs. */
export class SearchIndex {
  readonly #core: Core;
  readonly #inTurn = createQueue();
  /** Newest first. */
  #leads: Lead[] = [];
  /** Rows whose bodies may still come. */
  readonly #lacking = new Set<number>();
  #newest: number | undefined;
  /** The highest row that has not been read yet, or 0 when all have. */
  #unread = MAX_NUMBER;

  constructor(core: Core) {
    this.#core = core;
  }

  /** Newest first. */
  search(search: Search, signal?: AbortSignal): Promise<Hit[]> {
    return this.#inTurn(async () => {
      await this.#readNewer();
      const terms = termsOf(search.text);
      const views = new Map<string, Promise<View>>();
      const hits = new Map<string, Hit>();
      for (let next = 0; hits.size < search.limit && (next < this.#leads.length || this.#unread > 0);) {
        signal?.throwIfAborted();
        if (next === this.#leads.length) await this.#readOlder();
        const leads: Lead[] = [];
        for (; next < this.#leads.length && leads.length < search.limit - hits.size; next++) {
          const lead = this.#leads[next];
          if (!lead || !fits(lead, search, terms)) continue;
          if (search.chat && lead.chat !== search.chat) continue;
          if (!views.has(lead.chat)) views.set(lead.chat, viewOf(this.#core, lead.chat, search.user));
          if ((await views.get(lead.chat))?.spans.length) leads.push(lead);
        }
        const found = await Promise.all(
          leads.map(async (lead) => this.#confirm(lead, await views.get(lead.chat), search, terms)),
        );
        for (const hit of found)
          if (hit && !hits.has(`${hit.chat} ${hit.position}`)) hits.set(`${hit.chat} ${hit.position}`, hit);
      }
      return [...hits.values()];
    });
  }

  /** Leads to all requests for approval, whoever's they are, newest first. None is verified. */
  async requests({ signal, onProgress }: Watch): Promise<Pick<Lead, 'id' | 'chat'>[]> {
    await this.#inTurn(() => this.#readNewer());
    while (this.#unread > 0) {
      signal?.throwIfAborted();
      // A search may take its turn in between.
      await this.#inTurn(async () => (this.#unread > 0 ? this.#readOlder() : undefined));
      onProgress?.(1 - this.#unread / Math.max(1, this.#newest ?? 0));
    }
    return this.#leads.filter(({ kinds }) => kinds?.includes('approval'));
  }

  async #confirm(
    lead: Lead,
    view: View | undefined,
    search: Search,
    terms: string[],
  ): Promise<Hit | undefined> {
    const entry = view && (await findMessage(this.#core, view, lead.id));
    const version = entry?.thread?.versions.find(({ id }) => id === lead.id);
    if (
      !view ||
      !entry?.verified ||
      !version ||
      !sees(view, entry.position) ||
      version.content.kind === 'absent'
    )
      return undefined;
    const { from, time } = version.statement;
    const verified = {
      from: from.id,
      time,
      words: wordsOf(version.content),
      kinds: kindsOf(entry.thread?.content ?? entry.verified.content),
    };
    if (!fits(verified, search, terms)) return undefined;
    return {
      chat: lead.chat,
      position: entry.position,
      outdated: entry.thread?.withdrawn
        ? 'withdrawn'
        : version === entry.thread?.latest
          ? undefined
          : 'earlier version',
      version: { id: version.id, statement: version.statement, content: version.content },
      ...(version.id !== entry.verified.id &&
        entry.thread && {
          message: {
            id: entry.verified.id,
            statement: entry.verified.statement,
            content: entry.thread.content,
          },
        }),
      ...(entry.forward && { forward: entry.forward }),
    };
  }

  async #readNewer(): Promise<void> {
    if (this.#newest === undefined) return;
    for (const order of [...this.#lacking]) {
      this.#lacking.delete(order);
      this.#leads.unshift(...(await this.#read({ from: order, to: order })).leads);
    }
    const { leads, orders } = await this.#read({ from: this.#newest + 1, to: MAX_NUMBER });
    if (leads.length > 0) this.#leads = [...leads.reverse(), ...this.#leads];
    this.#newest = orders.at(-1) ?? this.#newest;
  }

  async #readOlder(): Promise<void> {
    const [top] = await this.#core.store.keys('entries', {
      from: 0,
      to: this.#unread,
      reverse: true,
      limit: 1,
    });
    const last = Math.ceil(Number(top ?? 0));
    const { leads } = await this.#read({ from: last - BATCH + 1, to: last });
    this.#newest ??= last;
    this.#leads.push(...leads.reverse());
    this.#unread = Math.max(0, last - BATCH);
  }

  async #read(query: Query): Promise<{ leads: Lead[]; orders: number[] }> {
    const rows = (await this.#core.store.list('entries', query)).flatMap(
      (stored) => wellFormed(EntryRow, stored) ?? [],
    );
    for (const { order, lacking } of rows) if (lacking) this.#lacking.add(order);
    const leads = await Promise.all(
      rows.map(async ({ id, chat, from, time, statement, body }): Promise<Lead[]> => {
        const type = /"type":"(\w+)","v"/.exec(statement)?.[1] ?? '';
        const text =
          (isComposed(type) || type === 'edit') && (await this.#core.vault.openText(bodyLabel(id), body));
        const content = text && parsed(type, text);
        return content
          ? [
              {
                id,
                chat,
                from,
                time,
                words: wordsOf(content),
                kinds: type === 'edit' ? undefined : kindsOf(content),
              },
            ]
          : [];
      }),
    );
    return { leads: leads.flat(), orders: rows.map(({ order }) => order) };
  }
}

function fits(
  lead: Omit<Lead, 'id' | 'chat'>,
  { from, kind, since, before }: Search,
  terms: string[],
): boolean {
  if ((from && lead.from !== from) || (kind && lead.kinds && !lead.kinds.includes(kind))) return false;
  if ((since && lead.time < since) || (before && lead.time >= before)) return false;
  return terms.every((term) => lead.words.includes(term));
}

function wordsOf(content: Content): string {
  const name = mediaOf(content)?.name;
  return folded(name === undefined ? (textOf(content) ?? '') : `${textOf(content) ?? ''} ${name}`);
}

function kindsOf(content: Content): SearchKind[] {
  const kinds: SearchKind[] = asksApproval(content) ? ['approval'] : [];
  if (content.kind === 'file') kinds.push(isPicture(content.media.type) ? 'image' : 'document');
  if (LINK_LIKE.test(textOf(content) ?? '')) kinds.push('link');
  if (content.kind === 'text' || content.kind === 'voice' || content.kind === 'file')
    kinds.push(content.kind);
  return kinds;
}

function parsed(type: string, body: string): Content | undefined {
  try {
    return parseBody(type, body);
  } catch (error) {
    expected(error);
    return undefined;
  }
}
