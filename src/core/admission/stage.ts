import { ABSENT } from '../../messages/body.ts';
import { chatOf, isGroupChat } from '../../messages/chain.ts';
import type { Statement } from '../../messages/statement.ts';
import type { Group } from '../../rules/Group.ts';
import type { Provenance } from '../../rules/placement.ts';
import type { Rows } from '../../storage/schema.ts';
import type { Verified } from '../reading/inspection.ts';
import { withEntry, withUnread, type Chat } from '../stored/chats.ts';
import type { ChainPaths } from './ChainPaths.ts';
import type { Destination } from './checkPlace.ts';
import type { Staging } from './Staging.ts';

type Row = Rows['entries'];

/** Gives a statement that has passed every check its row, and brings its chat's summary up to date. */
export async function stage(
  staging: Staging,
  paths: ChainPaths,
  checked: Verified,
  destination: Destination,
  { arrived, lapsed, coming, knownTo }: Provenance & { arrived: string | null },
): Promise<void> {
  const { chat, group, bodiless, role, outside, missing, overtaken } = destination;
  // Only those that are set, since most rows have none.
  const flags = {
    ...(outside.length > 0 && { outside }),
    ...(role !== 'full' && { [role]: true }),
    ...((role !== 'full' || checked.content.kind === 'absent') && { lacking: true }),
    ...(coming && role === 'full' && checked.content.kind === 'absent' && { coming }),
    ...(lapsed && { lapsed }),
  };
  if (bodiless) return fillIn(staging, bodiless, flags, checked, group);

  const late = overtaken && role === 'full';
  const rival = late ? await paths.at(chat.heads, checked.statement) : undefined;
  const kept = role === 'full' ? checked : withoutBody(checked);
  const place = { position: chat.length + 1, ...(arrived && { arrived }), ...(rival && { rival }) };
  const row = await staging.put(kept, { ...place, ...flags });
  if (group && role === 'full') await noteReturn(staging, group, row, checked.statement);
  if ((late && !rival) || chat.lost?.includes(checked.id)) staging.rearrange(chat.id);
  const lost = missing.filter((link) => !outside.includes(link));
  const noted = lost.length > 0 ? { ...chat, lost: [...(chat.lost ?? []), ...lost] } : chat;
  const next = summaryWith(noted, row, kept, group);
  staging.setChat(knownTo ? withUnread(next, knownTo, chat.unread[knownTo]) : next);
}

/** Puts a checked statement back in place of its own damaged row. */
export async function restage(
  staging: Staging,
  checked: Verified,
  damaged: Partial<Row> & Pick<Row, 'order' | 'position'>,
): Promise<void> {
  const chat = chatOf(checked.statement);
  staging.rearrange(chat);
  const row = await staging.put(checked, damaged);
  if (isGroupChat(chat) && checked.statement.type === 'roster' && !row.held)
    (await staging.group(chat)).add(checked, row);
}

/** A row that only held a place was left out of the chat's summary, which then has to be made anew. */
async function fillIn(
  staging: Staging,
  before: Row,
  flags: Partial<Row>,
  checked: Verified,
  group: Group | undefined,
): Promise<void> {
  const { early, held, lacking: _, outside: __, coming: ___, ...place } = before;
  const row = await staging.put(checked, { ...place, ...flags });
  group?.add(checked, row);
  // A stamp dates a statement with one signature. A new revision has the chat searched for what no stamp lists.
  const resigned = row.signature !== before.signature;
  if (resigned || (early ?? held ?? checked.statement.type === 'roster')) staging.rearrange(row.chat);
}

async function noteReturn(
  staging: Staging,
  group: Group,
  { chat, position }: Row,
  statement: Statement,
): Promise<void> {
  const ids = group.noteReturn(statement, position);
  for (const id of ids) await staging.amend(id, { lapsed: statement.to.roster ?? undefined });
  if (ids.length > 0) staging.rearrange(chat);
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

function withoutBody(checked: Verified): Verified {
  return { ...checked, content: ABSENT, envelope: { ...checked.envelope, body: '', media: undefined } };
}
