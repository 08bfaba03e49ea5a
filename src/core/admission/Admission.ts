import { sha256 } from '../../crypto/sha256.ts';
import { verify } from '../../crypto/signature.ts';
import { CountersignError } from '../../error.ts';
import { ABSENT, checkMedia, mediaOf, openBody, openErasableBody } from '../../messages/body.ts';
import { chainOf, chatOf, isGroupChat, linksOf } from '../../messages/chain.ts';
import { parseStatement, type Envelope, type Statement } from '../../messages/statement.ts';
import type { Group } from '../../rules/Group.ts';
import { placeOf, type Placement, type Provenance, type Scene } from '../../rules/placement.ts';
import { standingOf } from '../../rules/standing.ts';
import type { Rows } from '../../storage/schema.ts';
import type { Change } from '../../storage/Store.ts';
import { misnamed, signerOf } from '../identity/authentication.ts';
import { readGroup } from '../reading/groups.ts';
import type { Verified } from '../reading/inspection.ts';
import { withEntry, type Chat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import type { Identity } from '../stored/Directory.ts';
import { awaitsBody, statementIn } from '../stored/entries.ts';
import { storedHistory } from '../stored/storedHistory.ts';
import { ChainPaths } from './ChainPaths.ts';
import { diagnose } from './diagnosis.ts';
import { Staging } from './Staging.ts';

type Row = Rows['entries'];

const HERE: Provenance = { from: 'here' };

/**
 * The one way into the store. Envelopes are checked in turn, each against those before it, and nothing is
 * written until `commit`. Use it inside `store.exclusive`, so that no head moves in between.
 */
export class Admission {
  readonly staging: Staging;
  readonly #core: Core;
  readonly #users: readonly Identity[];
  readonly #locals: readonly string[];
  readonly #groups = new Map<string, Group>();
  readonly #paths = new ChainPaths((id) => this.#statement(id));

  constructor(core: Core, users: readonly Identity[]) {
    this.#core = core;
    this.#users = users;
    this.#locals = users.filter(({ local }) => local).map(({ id }) => id);
    this.staging = new Staging(core);
  }

  /** For a statement that was signed just now. Gives its id, or throws the reason for refusing it. */
  async admit(envelope: Envelope): Promise<string> {
    const checked = await this.check(envelope, HERE);
    await this.append(checked, HERE);
    return checked.id;
  }

  /** The checks that an envelope must pass wherever it belongs: its form, its signature, its body and its media. */
  async check(envelope: Envelope, { from }: Provenance): Promise<Verified> {
    const statement = parseStatement(envelope.statement);
    const id = await sha256(envelope.statement);
    const { key, keyring } = signerOf(this.#users, statement);
    const history = storedHistory(this.#core, this.#users, chatOf(statement));
    const { dispute } = await standingOf(history, { id, statement }, keyring);
    // What others pass on is evidence even so, and is admitted as disputed.
    if (dispute && from === 'here') {
      const message = `It was signed with a key that was ${keyring.status(key.fingerprint)}, and its owner does not stand by it.`;
      throw new CountersignError('key-retired', message);
    }
    if (!(await verify(key, envelope.statement, envelope.signature)))
      throw await diagnose(this.#core, this.#users, { envelope, statement, key });
    const content = await (from === 'here' ? openBody : openErasableBody)(statement, envelope.body);
    const described = mediaOf(content);
    const media = described && (await checkMedia(described, envelope.media));
    return { id, statement, content, dispute, envelope: { ...envelope, media } };
  }

  /**
   * Gives a checked statement its place in its chat, or its body to a row that came without. `arrived` is `null` if it
   * is not known.
   */
  async append(
    checked: Verified,
    provenance: Provenance,
    arrived: string | null = new Date().toISOString(),
  ): Promise<void> {
    const { id, statement } = checked;
    const chat = await this.chat(chatOf(statement));
    const group = isGroupChat(chat.id) ? await this.group(chat.id) : undefined;
    const bodiless = await this.#checkIsNew(chat, checked, provenance);
    if (provenance.from === 'here') checkIsNext(chat, statement);
    const scene = await this.#sceneOf(chat, group, statement, !!bodiless);
    const placement = await placeOf(checked, scene, provenance);
    if (bodiless && placement.role !== 'full') throw replay();
    const flags = flagsOf(placement, checked, provenance);
    if (bodiless) return this.#fillIn(bodiless, flags, checked, group);

    const late = scene.overtaken && placement.role === 'full';
    const rival = late ? await this.#paths.at(chat.heads, statement) : undefined;
    const kept = placement.role === 'full' ? checked : withoutBody(checked);
    const place = { position: chat.length + 1, ...(arrived && { arrived }), ...(rival && { rival }) };
    const row = await this.staging.put(kept, { ...place, ...flags });
    if (group && placement.role === 'full') await this.#noteReturn(group, row, statement);
    if ((late && !rival) || chat.lost?.includes(id)) this.staging.rearrange(chat.id);
    const lost = scene.missing.filter((link) => !placement.outside.includes(link));
    const noted = lost.length > 0 ? { ...chat, lost: [...(chat.lost ?? []), ...lost] } : chat;
    this.staging.setChat(summaryWith(noted, row, kept, group));
  }

  /** The chat as it will be after the commit. */
  chat(id: string): Promise<Chat> {
    return this.staging.chat(id);
  }

  /** A group as it will be after the commit. */
  async group(id: string): Promise<Group> {
    const known = this.#groups.get(id);
    if (known) return known;
    const { group, damaged } = await readGroup(this.#core, await this.chat(id));
    if (damaged && !this.staging.isRearranging(id))
      throw new CountersignError(
        'storage-damaged',
        'This group’s roster is missing or damaged. Restore a backup to mend it.',
      );
    this.#groups.set(id, group);
    return group;
  }

  /** Puts a statement back in place of its own damaged row. */
  async mend(checked: Verified, damaged: Partial<Row> & Pick<Row, 'order' | 'position'>): Promise<void> {
    const chat = chatOf(checked.statement);
    this.staging.rearrange(chat);
    const row = await this.staging.put(checked, damaged);
    if (isGroupChat(chat) && checked.statement.type === 'roster' && !row.held) {
      const group = await this.group(chat);
      group.add(checked, row);
    }
  }

  /** One transaction, which also takes the other changes given. With `read`, nothing admitted counts as unread. */
  commit(options?: { also?: Change[]; read?: boolean }): Promise<void> {
    return this.staging.commit(options);
  }

  async #sceneOf(
    chat: Chat,
    group: Group | undefined,
    statement: Statement,
    isHere: boolean,
  ): Promise<Scene> {
    const { prev, seq, target, to } = statement;
    const head = chat.heads[chainOf(statement)];
    const isNext = prev === head?.id && seq === head.seq + 1;
    return {
      group,
      locals: this.#locals,
      missing: await this.#missing(chat, statement),
      overtaken: !isHere && seq <= (head?.seq ?? 0),
      prev: prev === null || isNext ? undefined : await this.#statement(prev),
      target: target === undefined ? undefined : await this.#statement(target),
      underStub: !!to.roster && !group?.rosters.has(to.roster) && !!(await this.staging.find(to.roster)),
      misnamed: misnamed(this.#users, statement),
    };
  }

  /** A row that only held a place was left out of the chat's summary, which then has to be made anew. */
  async #fillIn(
    before: Row,
    flags: Partial<Row>,
    checked: Verified,
    group: Group | undefined,
  ): Promise<void> {
    const { early, held, lacking: _, outside: __, ...place } = before;
    const row = await this.staging.put(checked, { ...place, ...flags });
    group?.add(checked, row);
    if (early ?? held ?? checked.statement.type === 'roster') this.staging.rearrange(row.chat);
  }

  async #noteReturn(group: Group, { chat, position }: Row, statement: Statement): Promise<void> {
    const ids = group.noteReturn(statement, position);
    for (const id of ids) await this.staging.amend(id, { lapsed: statement.to.roster ?? undefined });
    if (ids.length > 0) this.staging.rearrange(chat);
  }

  /** Gives its row if that is here without a body, which this copy has. */
  async #checkIsNew(chat: Chat, checked: Verified, { from }: Provenance): Promise<Row | undefined> {
    const row = await this.staging.find(checked.id);
    if (row && from !== 'here' && checked.content.kind !== 'absent' && awaitsBody(row, !!checked.dispute))
      return row;
    if (row ?? (from === 'here' && isHead(chat, checked.id))) throw replay();
    return undefined;
  }

  /** A head counts even if its row was removed, or that chat could never be written in again. */
  async #missing(chat: Chat, statement: Statement): Promise<string[]> {
    const heads = new Set(Object.values(chat.heads).map(({ id }) => id));
    const others = linksOf(statement).filter((link) => !heads.has(link));
    const rows = await Promise.all(others.map((link) => this.staging.find(link)));
    return others.filter((_, index) => rows[index]?.chat !== chat.id);
  }

  async #statement(id: string): Promise<Statement | undefined> {
    const row = await this.staging.find(id);
    return row && statementIn(row);
  }
}

function summaryWith(chat: Chat, row: Row, kept: Verified, group: Group | undefined): Chat {
  if (!group || row.held) return withEntry(chat, row, kept.statement);
  const members = (): string[] => group.current?.members.map(({ id }) => id) ?? [];
  const [before, repeated] = [members(), group.repeats(kept.statement)];
  group.add(kept, row);
  const next = withEntry(chat, row, kept.statement, [...new Set([...before, ...members()])]);
  // Each of these is verified whenever the group is read, so nobody may add to them at will.
  return repeated ? { ...next, rosters: chat.rosters } : next;
}

/** Only those that are set, since most rows have none. */
function flagsOf({ role, outside }: Placement, { content }: Verified, { lapsed }: Provenance): Partial<Row> {
  return {
    ...(outside.length > 0 && { outside }),
    ...(role !== 'full' && { [role]: true }),
    ...((role !== 'full' || content.kind === 'absent') && { lacking: true }),
    ...(lapsed && { lapsed }),
  };
}

function withoutBody(checked: Verified): Verified {
  return { ...checked, content: ABSENT, envelope: { ...checked.envelope, body: '', media: undefined } };
}

function checkIsNext({ heads }: Chat, statement: Statement): void {
  const head = heads[chainOf(statement)];
  const seq = (head?.seq ?? 0) + 1;
  if (statement.seq > seq)
    throw new CountersignError(
      'gap',
      `This is number ${statement.seq} of its chain, but number ${seq} has not arrived.`,
    );
  if (statement.seq < seq || statement.prev !== (head?.id ?? null)) {
    throw new CountersignError(
      'fork',
      `This would start a second history at number ${statement.seq} of the sender’s chain. Sign a new statement.`,
    );
  }
}

function isHead({ heads }: Chat, id: string): boolean {
  return Object.values(heads).some((head) => head.id === id);
}

function replay(): CountersignError {
  return new CountersignError('replay', 'This very message was already delivered. A signature counts once.');
}
