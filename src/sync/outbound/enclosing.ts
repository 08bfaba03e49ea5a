import { sha256 } from '../../crypto/sha256.ts';
import { parseStatement } from '../../messages/statement.ts';
import { packEnclosure } from '../enclosure.ts';
import type { Claim, KeyHistory, PacketEntry } from '../packet.ts';
import type { Post } from '../Post.ts';
import { charactersIn } from './backlog.ts';
import { historyFor } from './requests.ts';
import type { Way } from './Way.ts';

/** Less than this goes in the packet itself, which saves each receiver a round trip. */
const WORTH_A_PARCEL = 3000;
/** A longer history of keys is asked for by those who need it. */
const HISTORY_CHARACTERS = 4000;

interface Made {
  entries: readonly PacketEntry[];
  bytes: Uint8Array | undefined;
  name: string;
}

/** A group's channels ask for the same entries one after another. */
const lastMade = new WeakMap<Post, Made>();

/** Leaves entries at the relay as one parcel for all who get the same. Nothing if they are few, or there is no room. */
export async function enclose(
  post: Post,
  { session, uploads, snapshot, own, to }: Way,
  entries: PacketEntry[],
): Promise<Claim | undefined> {
  if (charactersIn(entries) < WORTH_A_PARCEL) return undefined;
  const { bytes, name } = await enclosureOf(post, entries);
  if (!bytes) return undefined;
  const chain = `${own.id}/${own.chain}`;
  const head = snapshot.chat.heads[chain];
  // Receipts that are passed on get no confirmation, but whoever confirms the next statement is past them.
  const carriesHead =
    !!head && entries.some(({ statement }) => statement.includes(`"device":"${own.chain}"`));
  const content = {
    ...{ name, chat: snapshot.chat.id, size: bytes.length, load: () => Promise.resolve(bytes) },
    readers: [to.id, ...(snapshot.group?.current?.members.map(({ id }) => id) ?? [])],
    until: { [chain]: (head?.seq ?? 0) + Number(!carriesHead) },
  };
  for (;;) {
    const offered = await uploads.offer(session, content, { urgent: true });
    if (!offered || 'claim' in offered) return offered?.claim;
    await post.turns.away(offered.done);
    if (session.connection.isClosed) throw await session.connection.closed;
  }
}

async function enclosureOf(post: Post, entries: PacketEntry[]): Promise<Made> {
  const known = lastMade.get(post);
  const isSame = (one: PacketEntry, index: number): boolean =>
    (['statement', 'body', 'early', 'held', 'lapsed', 'coming'] as const).every(
      (field) => one[field] === entries[index]?.[field],
    );
  if (known?.entries.length === entries.length && known.entries.every(isSame)) return known;

  const users = await post.core.directory.all();
  const histories = new Map<string, KeyHistory>();
  for (const statement of entries.map((each) => parseStatement(each.statement))) {
    const history =
      statement.from.id === post.user || histories.has(statement.key)
        ? undefined
        : historyFor(users, statement);
    if (history && JSON.stringify(history).length <= HISTORY_CHARACTERS)
      histories.set(statement.key, history);
  }
  const bytes = await packEnclosure({ entries, histories: [...histories.values()] });
  const made = { entries, bytes, name: await sha256(bytes ?? '') };
  lastMade.set(post, made);
  return made;
}
