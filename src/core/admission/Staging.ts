import { withoutSpace } from '../../crypto/bytes.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { CountersignError } from '../../error.ts';
import { chatOf } from '../../messages/chain.ts';
import type { Statement } from '../../messages/statement.ts';
import { Group } from '../../rules/Group.ts';
import type { Rows } from '../../storage/schema.ts';
import { nextOrder, type Change } from '../../storage/Store.ts';
import { readGroup } from '../reading/groups.ts';
import type { Verified } from '../reading/inspection.ts';
import { readChat, type Chat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { bodyLabel, findEntry, statementIn } from '../stored/entries.ts';
import { sealRow } from '../stored/sealedRows.ts';

const HELD_MEDIA_BYTES = 8_000_000;

type Row = Rows['entries'];

/** What has been admitted and is not yet written, seen together with the store. It checks nothing. */
export class Staging {
  readonly #core: Core;
  readonly #chats = new Map<string, Chat>();
  readonly #groups = new Map<string, Group>();
  readonly #rows = new Map<string, Row>();
  readonly #media: Change[] = [];
  readonly #outOfOrder = new Set<string>();
  readonly #writtenAhead: string[] = [];
  #heldBytes = 0;
  #first: Promise<number> | undefined;
  #appended = 0;
  #expected: { id: string; row: Promise<Row | undefined> } | undefined;

  constructor(core: Core) {
    this.#core = core;
  }

  /** Begins the reads that admitting this statement will need, so that they run while it is being signed. */
  async expect(statement: string): Promise<void> {
    const id = await sha256(statement);
    this.#expected = { id, row: findEntry(this.#core.store, id) };
    // A failure is met where they are awaited.
    void Promise.allSettled([this.#expected.row, this.#firstOrder()]);
  }

  async find(id: string): Promise<Row | undefined> {
    const staged = this.#rows.get(id);
    // A restore into an empty store need not ask it about each statement.
    if (staged || (await this.#firstOrder()) === 1) return staged;
    return id === this.#expected?.id ? this.#expected.row : findEntry(this.#core.store, id);
  }

  async statement(id: string): Promise<Statement | undefined> {
    const row = await this.find(id);
    return row && statementIn(row);
  }

  /** A group as it will be after the commit. */
  async group(id: string): Promise<Group> {
    const known = this.#groups.get(id);
    if (known) return known;
    const { group, damaged } = await readGroup(this.#core, await this.chat(id));
    if (damaged && !this.#outOfOrder.has(id))
      throw new CountersignError(
        'storage-damaged',
        'This group’s roster is missing or damaged. Restore a backup to mend it.',
      );
    this.#groups.set(id, group);
    return group;
  }

  /** The chat as it will be after the commit. */
  async chat(id: string): Promise<Chat> {
    const chat = this.#chats.get(id) ?? (await readChat(this.#core.store, id));
    this.#chats.set(id, chat);
    return chat;
  }

  setChat(chat: Chat): void {
    this.#chats.set(chat.id, chat);
  }

  /** Has the commit put a chat in order, because something has come that belongs before its end. */
  rearrange(chat: string): void {
    this.#outOfOrder.add(chat);
  }

  /** With an `order`, it takes the place of that row. */
  async put(
    { id, statement, envelope }: Verified,
    place: Partial<Row> & Pick<Row, 'position'>,
  ): Promise<Row> {
    const row = {
      ...place,
      order: place.order ?? (await this.#firstOrder()) + this.#appended++,
      id,
      chat: chatOf(statement),
      from: statement.from.id,
      to: statement.to.id,
      time: statement.time,
      target: statement.target,
      statement: envelope.statement,
      signature: withoutSpace(envelope.signature),
      body: await this.#core.vault.seal(bodyLabel(id), envelope.body),
    };
    if (envelope.media) await this.#putMedia(id, envelope.media);
    this.#rows.set(id, row);
    return row;
  }

  async amend(id: string, changes: Pick<Row, 'lapsed' | 'coming'>): Promise<void> {
    const row = await this.find(id);
    if (row) this.#rows.set(id, { ...row, ...changes });
  }

  /** One transaction, which also takes the other changes given. With `read`, nothing admitted counts as unread. */
  async commit({ also = [], read = false }: { also?: Change[]; read?: boolean } = {}): Promise<void> {
    const { store } = this.#core;
    const rows = [...this.#rows.values()];
    let changes = rows.flatMap((put): Change[] =>
      this.#outOfOrder.has(put.chat) ? [] : [{ table: 'entries', put }],
    );
    for (const id of this.#outOfOrder) await this.chat(id);
    for (let chat of this.#chats.values()) {
      const { id } = chat;
      if (read) chat = { ...chat, unread: (await readChat(store, id)).unread };
      if (this.#outOfOrder.has(id)) {
        const { rearranged } = await import('./rearranging.ts');
        changes = changes.concat(
          await rearranged(
            store,
            chat,
            rows.filter((row) => row.chat === id),
          ),
        );
      } else changes.push({ table: 'chats', put: chat });
    }
    await store.write([...also, ...this.#media, ...changes]);
  }

  /** Removes what was written ahead of a commit that will not come. */
  abandon(): Promise<void> {
    return this.#core.store.write(this.#writtenAhead.map((id) => ({ table: 'media', delete: id })));
  }

  #firstOrder(): Promise<number> {
    return (this.#first ??= nextOrder(this.#core.store, 'entries'));
  }

  /** Media that no entry names is never read, so a long batch can write it ahead instead of holding it. */
  async #putMedia(id: string, bytes: Uint8Array): Promise<void> {
    const { store } = this.#core;
    const change = await sealRow(this.#core, 'media', id, bytes);
    if (this.#heldBytes < HELD_MEDIA_BYTES) {
      this.#heldBytes += bytes.length;
      this.#media.push(change);
      return;
    }
    // Media that was here before must outlast a restore that is given up.
    if ((await store.keys('media', { from: id, to: id })).length === 0) this.#writtenAhead.push(id);
    await store.write([change]);
  }
}
