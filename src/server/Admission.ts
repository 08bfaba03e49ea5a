import { withoutSpace } from '../crypto/bytes.ts';
import { sha256 } from '../crypto/sha256.ts';
import { verify } from '../crypto/signature.ts';
import { CountersignError } from '../error.ts';
import { ABSENT, checkMedia, mediaOf, openBody, openErasableBody } from '../messages/body.ts';
import { chatOf, checkLink, isGroupChat, linksOf } from '../messages/chain.ts';
import type { Group } from '../messages/Group.ts';
import { parseStatement, type Envelope, type Statement } from '../messages/statement.ts';
import { checkTarget } from '../messages/thread.ts';
import type { Rows } from '../storage/schema.ts';
import { nextOrder, type Change } from '../storage/Store.ts';
import { namedKey, senderKey } from './authentication.ts';
import { readChat, withEntry, type Chat } from './chats.ts';
import type { Core } from './Core.ts';
import { diagnose } from './diagnosis.ts';
import type { Identity } from './Directory.ts';
import { bodyLabel, findEntry } from './entries.ts';
import { checkGroupRights, isEarly, mayLack, type Leeway } from './groupRules.ts';
import { readGroup } from './groups.ts';
import type { Verified } from './inspection.ts';
import { sealRow } from './sealedRows.ts';

const HELD_MEDIA_BYTES = 8_000_000;

/**
 * The one way into the store. Envelopes are checked in turn, each against those before it, and nothing is
 * written until `commit`. Use it inside `store.exclusive`, so that no head moves in between.
 */
export class Admission {
  readonly #core: Core;
  readonly #users: readonly Identity[];
  readonly #chats = new Map<string, Chat>();
  /** The rows admitted so far, by id. */
  readonly #admitted = new Map<string, Rows['entries']>();
  readonly #locals: readonly string[];
  readonly #groups = new Map<string, Group>();
  readonly #changes: Change[] = [];
  readonly #holed = new Set<string>();
  readonly #writtenAhead: string[] = [];
  #heldBytes = 0;
  #first: Promise<number> | undefined;
  #appended = 0;
  #expected: { id: string; row: Promise<Rows['entries'] | undefined> } | undefined;

  constructor(core: Core, users: readonly Identity[]) {
    this.#core = core;
    this.#users = users;
    this.#locals = users.filter(({ local }) => local).map(({ id }) => id);
  }

  /** Gives the statement's id, or throws the reason for refusing it. */
  async admit(envelope: Envelope): Promise<string> {
    const checked = await this.check(envelope);
    await this.append(checked);
    return checked.id;
  }

  /** Begins the reads that admitting this statement will need, so that they run while it is being signed. */
  async expect(statement: string): Promise<void> {
    const id = await sha256(statement);
    this.#expected = { id, row: findEntry(this.#core.store, id) };
    // A failure is met where they are awaited.
    void Promise.allSettled([this.#expected.row, this.#firstOrder()]);
  }

  /** The checks that an envelope must pass wherever it belongs. */
  async check(envelope: Envelope, { mayBeErased = false } = {}): Promise<Verified> {
    const statement = parseStatement(envelope.statement);
    const id = await sha256(envelope.statement);
    await this.#checkSignature(envelope, statement, id);
    const content = await (mayBeErased ? openErasableBody : openBody)(statement, envelope.body);
    const described = mediaOf(content);
    const media = described && (await checkMedia(described, envelope.media));
    return { id, statement, content, envelope: { ...envelope, media } };
  }

  /** Puts a message at the end of its chat, if it is the next of its chain and its sender may say it there. */
  async append(checked: Verified, leeway: Leeway = {}): Promise<void> {
    const { statement } = checked;
    const { chat, group, outside } = await this.#checkPlace(checked, leeway);
    await this.#checkTarget(chat, statement, group);
    if (group && !(await this.#rosterWasLost(statement)))
      await checkGroupRights(group, checked, this.#locals, leeway);

    const early = group && isEarly(group, checked, leeway);
    const row = await this.#stage(checked, { position: chat.length + 1, outside, early });
    const members = (): string[] => (early ? [] : (group?.current?.members.map((member) => member.id) ?? []));
    const before = members();
    group?.add(checked, row.position);
    const next = withEntry(chat, row, statement, group && [...new Set([...before, ...members()])]);
    this.#chats.set(chat.id, early ? { ...next, latest: chat.latest, spoke: chat.spoke } : next);
  }

  /**
   * Keeps a statement that its owner has disowned, because others had already signed after it. It has no body and no
   * effect, and fails its check whenever it is read.
   */
  async holdPlace(signed: Pick<Envelope, 'statement' | 'signature'>, leeway: Leeway): Promise<void> {
    const statement = parseStatement(signed.statement);
    if (!(await verify(namedKey(this.#users, statement), signed.statement, signed.signature)))
      throw new CountersignError('bad-signature', 'The signature does not match the statement.');
    const id = await sha256(signed.statement);
    const held = { id, statement, content: ABSENT, envelope: { ...signed, body: '' } };
    const { chat, outside } = await this.#checkPlace(held, leeway);
    const row = await this.#stage(held, { position: chat.length + 1, outside });
    this.#chats.set(chat.id, { ...chat, length: row.position, heads: withEntry(chat, row, statement).heads });
  }

  /** Keeps the places of messages that were lost before a backup was made. What follows may then refer to them. */
  async leaveHole(id: string, count: number): Promise<void> {
    const chat = await this.chat(id);
    this.#chats.set(id, { ...chat, length: chat.length + count });
    this.#holed.add(id);
  }

  /** Puts a message back where its row was removed or, given that row's key, damaged. */
  async mend(checked: Verified, position: number, order?: number): Promise<void> {
    await this.#stage(checked, { position, order });
  }

  /** The chat as it will be after the commit. */
  async chat(id: string): Promise<Chat> {
    const chat = this.#chats.get(id) ?? (await readChat(this.#core.store, id));
    this.#chats.set(id, chat);
    return chat;
  }

  /** A group as it will be after the commit. */
  async group(id: string): Promise<Group> {
    const known = this.#groups.get(id);
    if (known) return known;
    const { group, damaged } = await readGroup(this.#core, await this.chat(id));
    if (damaged)
      throw new CountersignError(
        'storage-damaged',
        'This group’s roster is missing or damaged. Restore a backup to mend it.',
      );
    this.#groups.set(id, group);
    return group;
  }

  /** One transaction, which also takes the other changes given. With `read`, nothing admitted counts as unread. */
  async commit({ also = [], read = false }: { also?: Change[]; read?: boolean } = {}): Promise<void> {
    const { store } = this.#core;
    const summaries: Change[] = [];
    for (const chat of this.#chats.values()) {
      summaries.push({
        table: 'chats',
        put: read ? { ...chat, unread: (await readChat(store, chat.id)).unread } : chat,
      });
    }
    await store.write([...also, ...this.#changes, ...summaries]);
  }

  /** Removes what was written ahead of a commit that will not come. */
  abandon(): Promise<void> {
    return this.#core.store.write(this.#writtenAhead.map((id) => ({ table: 'media', delete: id })));
  }

  async #checkSignature(envelope: Envelope, statement: Statement, id: string): Promise<void> {
    const key = await senderKey(this.#users, statement, id);
    if (await verify(key, envelope.statement, envelope.signature)) return;
    throw await diagnose(this.#core, this.#users, { envelope, statement, key });
  }

  /** It must be new, and the next of its chain. */
  async #checkPlace(
    checked: Verified,
    leeway: Leeway,
  ): Promise<{ chat: Chat; group?: Group; outside?: string[] }> {
    const { id, statement } = checked;
    const chat = await this.chat(chatOf(statement));
    const group = isGroupChat(chat.id) ? await this.group(chat.id) : undefined;
    await Promise.all([this.#checkIsNew(chat, id), this.#firstOrder()]);
    const excused = group && mayLack(group, checked, this.#locals, leeway);
    return { chat, group, outside: await this.#checkLinks(chat, statement, excused) };
  }

  #firstOrder(): Promise<number> {
    return (this.#first ??= nextOrder(this.#core.store, 'entries'));
  }

  async #checkIsNew(chat: Chat, id: string): Promise<void> {
    if (await this.#holds(chat, id)) {
      throw new CountersignError(
        'replay',
        'This very message was already delivered. A signature counts once.',
      );
    }
  }

  /** Gives the links that lead to before this browser joined the group. */
  async #checkLinks(
    chat: Chat,
    statement: Statement,
    excused?: (link: string) => boolean,
  ): Promise<string[] | undefined> {
    const absent: string[] = [];
    for (const link of linksOf(statement)) if (!(await this.#holds(chat, link))) absent.push(link);
    const outside = absent.filter((link) => excused?.(link));
    const holed = this.#holed.has(chat.id);
    checkLink(chat.heads, statement, holed || outside.includes(statement.prev ?? ''));
    if (!holed && absent.length > outside.length)
      throw new CountersignError('gap', 'The sender had seen a message that has not arrived here.');
    return outside.length > 0 ? outside : undefined;
  }

  /** A head counts even if its row was removed, or that chat could never be written in again. */
  async #holds(chat: Chat, id: string): Promise<boolean> {
    if (Object.values(chat.heads).some((head) => head.id === id)) return true;
    return (await this.#find(id))?.chat === chat.id;
  }

  async #find(id: string): Promise<Rows['entries'] | undefined> {
    const staged = this.#admitted.get(id);
    // A restore into an empty store need not ask it about each statement.
    if (staged || (await this.#firstOrder()) === 1) return staged;
    return id === this.#expected?.id ? this.#expected.row : findEntry(this.#core.store, id);
  }

  async #checkTarget(chat: Chat, statement: Statement, group: Group | undefined): Promise<void> {
    if (statement.target === undefined) return;
    const row = await this.#find(statement.target);
    if (row && (await sha256(row.statement)) === statement.target)
      return checkTarget(statement, parseStatement(row.statement));
    if (this.#holed.has(chat.id) || (group && !group.isWholeFor(this.#locals))) return;
    throw new CountersignError('gap', 'It is about a message that has not arrived here.');
  }

  /** A roster that was lost before a backup cannot be checked against, and must not block the rest. */
  async #rosterWasLost({ to }: Statement): Promise<boolean> {
    return !!to.roster && this.#holed.has(to.id) && !(await this.#find(to.roster));
  }

  async #stage(
    { id, statement, envelope }: Verified,
    { order, ...place }: Pick<Rows['entries'], 'position' | 'outside' | 'early'> & { order?: number },
  ): Promise<Rows['entries']> {
    const { vault } = this.#core;
    const row = {
      order: order ?? (await this.#firstOrder()) + this.#appended++,
      id,
      chat: chatOf(statement),
      ...place,
      from: statement.from.id,
      to: statement.to.id,
      time: statement.time,
      target: statement.target,
      statement: envelope.statement,
      signature: withoutSpace(envelope.signature),
      body: await vault.seal(bodyLabel(id), envelope.body),
    };
    if (envelope.media) await this.#stageMedia(id, envelope.media);
    this.#changes.push({ table: 'entries', put: row });
    this.#admitted.set(id, row);
    return row;
  }

  /** Media that no entry names is never read, so a long batch can write it ahead instead of holding it. */
  async #stageMedia(id: string, bytes: Uint8Array): Promise<void> {
    const change = await sealRow(this.#core, 'media', id, bytes);
    if (this.#heldBytes < HELD_MEDIA_BYTES) {
      this.#heldBytes += bytes.length;
      this.#changes.push(change);
    } else {
      this.#writtenAhead.push(id);
      await this.#core.store.write([change]);
    }
  }
}
