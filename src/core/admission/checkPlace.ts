import { CountersignError } from '../../error.ts';
import { chainOf, chatOf, isGroupChat, linksOf } from '../../messages/chain.ts';
import type { Statement } from '../../messages/statement.ts';
import { placeOf, type Placement, type Provenance, type Scene } from '../../rules/placement.ts';
import type { Rows } from '../../storage/schema.ts';
import { misnamed } from '../identity/authentication.ts';
import type { Verified } from '../reading/inspection.ts';
import type { Chat } from '../stored/chats.ts';
import type { Identity } from '../stored/Directory.ts';
import { awaitsBody } from '../stored/entries.ts';
import type { Staging } from './Staging.ts';

/** Where a statement may stand, and what was there when it came. */
export interface Destination extends Placement, Pick<Scene, 'group' | 'missing' | 'overtaken'> {
  chat: Chat;
  /** Its own row, which is here without the body that this copy has. */
  bodiless: Rows['entries'] | undefined;
}

/** What a checked statement must pass in its chat: that it is new, that it is next, and the rules. It stages nothing. */
export async function checkPlace(
  staging: Staging,
  users: readonly Identity[],
  checked: Verified,
  provenance: Provenance,
): Promise<Destination> {
  const chat = await staging.chat(chatOf(checked.statement));
  const group = isGroupChat(chat.id) ? await staging.group(chat.id) : undefined;
  const bodiless = await checkIsNew(staging, chat, checked, provenance);
  if (provenance.from === 'here') checkIsNext(chat, checked.statement);
  const scene = await sceneOf(staging, users, { chat, group, bodiless }, checked.statement);
  const placement = await placeOf(checked, scene, provenance);
  if (bodiless && placement.role !== 'full') throw replay();
  return { ...placement, chat, group, bodiless, missing: scene.missing, overtaken: scene.overtaken };
}

async function checkIsNew(
  staging: Staging,
  { heads }: Chat,
  checked: Verified,
  { from }: Provenance,
): Promise<Destination['bodiless']> {
  const row = await staging.find(checked.id);
  if (row && from !== 'here' && checked.content.kind !== 'absent' && awaitsBody(row, !!checked.dispute))
    return row;
  if (row ?? (from === 'here' && Object.values(heads).some(({ id }) => id === checked.id))) throw replay();
  return undefined;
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

async function sceneOf(
  staging: Staging,
  users: readonly Identity[],
  { chat, group, bodiless }: Pick<Destination, 'chat' | 'group' | 'bodiless'>,
  statement: Statement,
): Promise<Scene> {
  const { prev, seq, target, to } = statement;
  const head = chat.heads[chainOf(statement)];
  const isNext = prev === head?.id && seq === head.seq + 1;
  return {
    group,
    locals: users.flatMap(({ id, local }) => (local ? id : [])),
    missing: await missingLinks(staging, chat, statement),
    placed: !!bodiless && !bodiless.early && !bodiless.held,
    overtaken: !bodiless && seq <= (head?.seq ?? 0),
    prev: prev === null || isNext ? undefined : await staging.statement(prev),
    target: target === undefined ? undefined : await staging.statement(target),
    underStub: !!to.roster && !group?.rosters.has(to.roster) && !!(await staging.find(to.roster)),
    misnamed: misnamed(users, statement),
  };
}

/** A head counts even if its row was removed, or that chat could never be written in again. */
async function missingLinks(staging: Staging, chat: Chat, statement: Statement): Promise<string[]> {
  const heads = new Set(Object.values(chat.heads).map(({ id }) => id));
  const others = linksOf(statement).filter((link) => !heads.has(link));
  const rows = await Promise.all(others.map((link) => staging.find(link)));
  return others.filter((_, index) => rows[index]?.chat !== chat.id);
}

function replay(): CountersignError {
  return new CountersignError('replay', 'This very message was already delivered. A signature counts once.');
}
