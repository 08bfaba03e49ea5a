import { withoutSpace } from '../crypto/bytes.ts';
import { sha256 } from '../crypto/sha256.ts';
import { verify } from '../crypto/signature.ts';
import { CountersignError } from '../error.ts';
import { checkMedia, mediaOf, openBody } from '../messages/body.ts';
import { chatOf, checkLink } from '../messages/chain.ts';
import { parseStatement, type Envelope, type Statement } from '../messages/statement.ts';
import { nextOrder, type Change } from '../storage/Store.ts';
import { senderKey } from './authentication.ts';
import { readChat, withEntry, type Chat } from './chats.ts';
import type { Core } from './Core.ts';
import { diagnose } from './diagnosis.ts';
import type { Identity } from './Directory.ts';
import { bodyLabel, findEntry, mediaLabel } from './entries.ts';

/**
 * The one way into the store. Envelopes are checked in turn, each against those before it, and nothing is
 * written until `commit`. Use it inside `store.exclusive`, so that no head moves in between.
 */
export class Admission {
  readonly #core: Core;
  readonly #users: readonly Identity[];
  readonly #chats = new Map<string, Chat>();
  /** The chat of each statement admitted so far. */
  readonly #admitted = new Map<string, string>();
  readonly #changes: Change[] = [];
  #order: number | undefined;

  constructor(core: Core, users: readonly Identity[]) {
    this.#core = core;
    this.#users = users;
  }

  /** Gives the statement's id, or throws the reason for refusing it. */
  async admit(envelope: Envelope): Promise<string> {
    const statement = parseStatement(envelope.statement);
    const id = await sha256(envelope.statement);
    const chat = await this.chat(chatOf(statement));
    await this.#checkSignature(envelope, statement);
    const media = await this.#checkContent(envelope, statement);
    await this.#checkIsNew(chat, id);
    checkLink(chat.heads, statement);
    await this.#checkSeen(chat, statement);
    await this.#stage(chat, id, statement, { ...envelope, media });
    return id;
  }

  /** The chat as it will be after the commit. */
  async chat(id: string): Promise<Chat> {
    const chat = this.#chats.get(id) ?? (await readChat(this.#core.store, id));
    this.#chats.set(id, chat);
    return chat;
  }

  commit(): Promise<void> {
    const summaries = [...this.#chats.values()].map((chat): Change => ({ table: 'chats', put: chat }));
    return this.#core.store.write([...this.#changes, ...summaries]);
  }

  async #checkSignature(envelope: Envelope, statement: Statement): Promise<void> {
    const key = senderKey(this.#users, statement);
    if (await verify(key, envelope.statement, envelope.signature)) return;
    throw await diagnose(this.#core, this.#users, { envelope, statement, key });
  }

  async #checkContent(envelope: Envelope, statement: Statement): Promise<Uint8Array | undefined> {
    const media = mediaOf(await openBody(statement, envelope.body));
    return media && checkMedia(media, envelope.media);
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
    return (this.#admitted.get(id) ?? (await findEntry(this.#core.store, id))?.chat) === chat.id;
  }

  async #stage(chat: Chat, id: string, statement: Statement, envelope: Envelope): Promise<void> {
    const { store, vault } = this.#core;
    const row = {
      order: this.#order ?? (await nextOrder(store, 'entries')),
      id,
      chat: chat.id,
      position: chat.length + 1,
      from: statement.from.id,
      to: statement.to.id,
      time: statement.time,
      statement: envelope.statement,
      signature: withoutSpace(envelope.signature),
      body: await vault.seal(bodyLabel(id), envelope.body),
    };
    if (envelope.media) {
      this.#changes.push({
        table: 'media',
        put: { id, data: await vault.seal(mediaLabel(id), envelope.media) },
      });
    }
    this.#changes.push({ table: 'entries', put: row });
    this.#chats.set(chat.id, withEntry(chat, row, statement));
    this.#admitted.set(id, chat.id);
    this.#order = row.order + 1;
  }
}
