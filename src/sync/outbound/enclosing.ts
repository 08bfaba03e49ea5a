import { toBytes } from '../../crypto/bytes.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { parseStatement } from '../../messages/statement.ts';
import type { Claim, KeyHistory, PacketEntry } from '../packet.ts';
import { MAX_ENCLOSURE_BYTES, type Enclosure } from '../parcel.ts';
import type { Post } from '../Post.ts';
import { charactersIn } from './backlog.ts';
import { historyFor } from './requests.ts';
import type { Way } from './Way.ts';

/** Less than this goes in the packet itself, which saves each receiver a round trip. */
const WORTH_A_PARCEL = 3000;
/** A longer history of keys is asked for by those who need it. */
const HISTORY_CHARACTERS = 4000;

/** A group's channels ask for the same entries one after another. */
const lastMade = new WeakMap<Post, { entries: readonly PacketEntry[]; bytes: Uint8Array; name: string }>();

/** Leaves entries at the relay as one parcel for all who get the same. Nothing if they are few, or there is no room. */
export async function enclose(
  post: Post,
  { session, uploads, snapshot, own, to }: Way,
  entries: PacketEntry[],
): Promise<Claim | undefined> {
  if (charactersIn(entries) < WORTH_A_PARCEL) return undefined;
  const { bytes, name } = await enclosureOf(post, entries);
  if (bytes.length > MAX_ENCLOSURE_BYTES) return undefined;
  const chain = `${own.id}/${own.device}`;
  const head = snapshot.chat.heads[chain];
  // Receipts that are passed on get no confirmation, but whoever confirms the next statement is past them.
  const carriesHead =
    !!head && entries.some(({ statement }) => statement.includes(`"device":"${own.device}"`));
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

async function enclosureOf(post: Post, entries: PacketEntry[]): Promise<{ bytes: Uint8Array; name: string }> {
  const known = lastMade.get(post);
  const isSame = (one: PacketEntry, index: number): boolean =>
    (['statement', 'body', 'early', 'held', 'lapsed'] as const).every(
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
  const bytes = toBytes(JSON.stringify({ entries, histories: [...histories.values()] } satisfies Enclosure));
  const made = { entries, bytes, name: await sha256(bytes) };
  lastMade.set(post, made);
  return made;
}
