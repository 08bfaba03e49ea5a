import { withoutSpace } from '../crypto/bytes.ts';
import { sha256 } from '../crypto/sha256.ts';
import { verify } from '../crypto/signature.ts';
import { CountersignError } from '../error.ts';
import { checkMedia, mediaOf, openBody, openErasableBody, rosterOf } from '../messages/body.ts';
import { chatOf, checkLink, isGroupChat } from '../messages/chain.ts';
import { checkMember, checkRosterChange, type SignedRoster } from '../messages/roster.ts';
import { parseStatement, type Envelope, type Statement } from '../messages/statement.ts';
import { checkTarget } from '../messages/thread.ts';
import type { Rows } from '../storage/schema.ts';
import { nextOrder, type Change } from '../storage/Store.ts';
import { senderKey } from './authentication.ts';
import { readChat, withEntry, type Chat } from './chats.ts';
import type { Core } from './Core.ts';
import { diagnose } from './diagnosis.ts';
import { unknownUser, type Identity } from './Directory.ts';
import { bodyLabel, findEntry, mediaLabel } from './entries.ts';
import { rosterInForce } from './groups.ts';
import type { Verified } from './inspection.ts';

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
  readonly #rosters = new Map<string, SignedRoster | undefined>();
  readonly #changes: Change[] = [];
  readonly #holed = new Set<string>();
  readonly #writtenAhead: string[] = [];
  #heldBytes = 0;
  #order: number | undefined;

  constructor(core: Core, users: readonly Identity[]) {
    this.#core = core;
    this.#users = users;
  }

  /** Gives the statement's id, or throws the reason for refusing it. */
  async admit(envelope: Envelope): Promise<string> {
    const checked = await this.check(envelope);
    await this.append(checked);
    return checked.id;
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

  /** Puts a message at the end of its chat, if it is the next of its chain. */
  async append(checked: Verified): Promise<void> {
    const { id, statement } = checked;
    const chat = await this.chat(chatOf(statement));
    await this.#checkIsNew(chat, id);
    checkLink(chat.heads, statement, this.#holed.has(chat.id));
    if (!this.#holed.has(chat.id)) await this.#checkSeen(chat, statement);
    await this.#checkTarget(chat, statement);
    const receivers = isGroupChat(chat.id) ? await this.#checkGroup(checked) : undefined;
    const row = await this.#stage(checked, chat.length + 1);
    this.#chats.set(chat.id, withEntry(chat, row, statement, receivers));
  }

  /** Keeps the places of messages that were lost before a backup was made. What follows may then refer to them. */
  async leaveHole(id: string, count: number): Promise<void> {
    const chat = await this.chat(id);
    this.#chats.set(id, { ...chat, length: chat.length + count });
    this.#holed.add(id);
  }

  /** Puts a message back where its row was removed or, given that row's key, damaged. */
  async mend(checked: Verified, position: number, order?: number): Promise<void> {
    await this.#stage(checked, position, order);
  }

  /** The chat as it will be after the commit. */
  async chat(id: string): Promise<Chat> {
    const chat = this.#chats.get(id) ?? (await readChat(this.#core.store, id));
    this.#chats.set(id, chat);
    return chat;
  }

  /** A group's roster as it will be after the commit. */
  async roster(group: string): Promise<SignedRoster | undefined> {
    if (!this.#rosters.has(group))
      this.#rosters.set(group, await rosterInForce(this.#core, await this.chat(group)));
    return this.#rosters.get(group);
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

  async #checkIsNew(chat: Chat, id: string): Promise<void> {
    if (await this.#holds(chat, id)) {
      throw new CountersignError(
        'replay',
        'This very message was already delivered. A signature counts once.',
      );
    }
  }

  async #checkSeen(chat: Chat, { seen }: Statement): Promise<void> {
    for (const id of seen) {
      if (!(await this.#holds(chat, id))) {
        throw new CountersignError('gap', 'The sender had seen a message that has not arrived here.');
      }
    }
  }

  /** A head counts even if its row was removed, or that chat could never be written in again. */
  async #holds(chat: Chat, id: string): Promise<boolean> {
    if (Object.values(chat.heads).some((head) => head.id === id)) return true;
    return (await this.#find(id))?.chat === chat.id;
  }

  async #find(id: string): Promise<Rows['entries'] | undefined> {
    return this.#admitted.get(id) ?? findEntry(this.#core.store, id);
  }

  async #checkTarget(chat: Chat, statement: Statement): Promise<void> {
    if (statement.target === undefined) return;
    const row = await this.#find(statement.target);
    if (row && (await sha256(row.statement)) === statement.target)
      checkTarget(statement, parseStatement(row.statement));
    else if (!this.#holed.has(chat.id))
      throw new CountersignError('gap', 'It is about a message that has not arrived here.');
  }

  /** Gives those who receive it: the members before it and, if it is a roster, after it. */
  async #checkGroup({ id, statement, content }: Verified): Promise<string[]> {
    const { to } = statement;
    const inForce = await this.roster(to.id);
    const next = rosterOf(content);
    // A roster that was lost before a backup cannot be checked against, and must not block the rest.
    const lost = !!to.roster && this.#holed.has(to.id) && !(await this.#find(to.roster));
    if (!lost) {
      if (inForce) checkMember(statement, inForce);
      else if (!next) unknownUser('receiver', to.name);
      if (next) await checkRosterChange(statement, inForce?.roster, next);
    }
    for (const member of next?.members.filter((each) => next.added.includes(each.id)) ?? []) {
      if (!this.#users.some((user) => user.id === member.id && user.name === member.name))
        unknownUser('receiver', member.name);
    }
    if (next) this.#rosters.set(to.id, { id, roster: next });
    return [
      ...new Set([...(inForce?.roster.members ?? []), ...(next?.members ?? [])].map((member) => member.id)),
    ];
  }

  async #stage(
    { id, statement, envelope }: Verified,
    position: number,
    order?: number,
  ): Promise<Rows['entries']> {
    const { store, vault } = this.#core;
    this.#order ??= await nextOrder(store, 'entries');
    const row = {
      order: order ?? this.#order++,
      id,
      chat: chatOf(statement),
      position,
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
    const { store, vault } = this.#core;
    const change: Change = { table: 'media', put: { id, data: await vault.seal(mediaLabel(id), bytes) } };
    if (this.#heldBytes < HELD_MEDIA_BYTES) {
      this.#heldBytes += bytes.length;
      this.#changes.push(change);
    } else {
      this.#writtenAhead.push(id);
      await store.write([change]);
    }
  }
}
