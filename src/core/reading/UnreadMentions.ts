import { claimsForward, textOf, type Content } from '../../messages/body.ts';
import { mentionable, mentionsIn } from '../../messages/mentions.ts';
import type { Statement } from '../../messages/statement.ts';
import { EntryRow, wellFormed } from '../../storage/schema.ts';
import type { Core } from '../stored/Core.ts';
import type { Identity } from '../stored/Directory.ts';
import type { Conversation } from './conversations.ts';
import { inspect } from './inspection.ts';
import { endOf, findMessage, type ThreadedEntry } from './timeline.ts';

/** Only so many of a group's newest entries are looked at, so that the list does not slow with a backlog. */
const REACH = 1000;

/** Finds the unread messages of one group that mention one user. */
export class UnreadMentions {
  readonly #core: Core;
  /** By id, whether a statement is worth a closer look. So each arrival costs one check, not all of them again. */
  #sifted = new Map<string, boolean>();

  constructor(core: Core) {
    this.#core = core;
  }

  /** The newest of them, as it reads now. */
  async newest(me: Identity, conversation: Conversation): Promise<ThreadedEntry | undefined> {
    const { chat, view, rosters } = conversation;
    const first = chat.unread[me.id]?.first;
    if (first === undefined) return undefined;
    const last = endOf(view, chat);
    if (first > last) return undefined;
    const span = { index: 'place', from: [chat.id, Math.max(first, last - REACH + 1)], to: [chat.id, last] };
    const rows = (await this.#core.store.list('entries', span))
      .flatMap((row) => wellFormed(EntryRow, row) ?? [])
      .filter(({ statement }) => !statement.includes('"type":"receipt"'));

    const names = (content: Content, { to }: Statement): boolean =>
      mentionsIn(textOf(content) ?? '', mentionable(rosters?.get(to.roster ?? ''), me)).some(({ users }) =>
        users.includes(me.id),
      );
    const sifted = new Map<string, boolean>();
    const known = this.#sifted;
    const fresh = rows.filter(({ id }) => !known.has(id));
    for (const { id } of rows) sifted.set(id, known.get(id) ?? true);
    for (const { verified } of await inspect(this.#core, fresh)) {
      // An edit is read by its original's roster, and a caption may be still to come.
      const open = verified?.statement.type === 'edit' || verified?.content.kind === 'absent';
      if (verified && !open) sifted.set(verified.id, names(verified.content, verified.statement));
    }
    this.#sifted = sifted;

    let newest: ThreadedEntry | undefined;
    for (const { id } of rows.filter((row) => sifted.get(row.id) && !row.held && !row.early).reverse()) {
      const entry = await findMessage(this.#core, view, id);
      if (!entry?.verified || !entry.thread || entry.position < (newest?.position ?? first)) continue;
      const { statement } = entry.verified;
      const { content, withdrawn } = entry.thread;
      const unwanted = statement.from.id === me.id || me.contacts[statement.from.id] === 'blocked';
      // A forward's words were written to other people.
      if (unwanted || withdrawn || claimsForward(content) || !names(content, statement)) continue;
      newest = entry;
      if (entry.verified.id === id) break;
    }
    return newest;
  }
}
