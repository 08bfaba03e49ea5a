import { changeGroup } from '../../core/groups/changeGroup.ts';
import { expected } from '../../error.ts';
import type { Statement } from '../../messages/statement.ts';
import { undoneIn, type Undone } from '../../rules/undone.ts';
import type { Own } from '../own/ownCard.ts';
import type { Post } from '../Post.ts';
import type { Line } from '../relays/Line.ts';

/**
 * When two of an admin's devices change a group at once, only one roster counts. Either of them then makes the other change
 * again, or a removed member would be back without anyone having asked.
 */
export async function redoUndone(post: Post, home: Line, own: Own, chat: string): Promise<void> {
  if (!(await undoneFor(post, own, chat))) return;
  // The other device may have done it, and more since.
  if (!(await home.session?.catchUp().catch(() => false))) return;
  const undone = await undoneFor(post, own, chat);
  const route = { from: own, to: { id: chat, name: '', roster: null } };
  if (undone) await changeGroup(post.core, route, undone).catch(expected);
}

async function undoneFor(
  { chats }: Post,
  { id, chain, circle }: Own,
  chat: string,
): Promise<Undone | undefined> {
  const { group, history } = await chats.read(chat);
  const [first] = circle?.devices ?? [];
  if (!first || group?.current?.admin !== id) return undefined;
  const { standing, overruled } = group.branches;
  // A device that signed neither may still be getting its history, and not know what came after.
  if (![standing[0], ...overruled].some((each) => each?.statement.device === chain)) return undefined;
  // What an unlinked device signed may be its finder's.
  const counts = ({ from, device, time }: Statement): boolean =>
    from.id === id &&
    Date.parse(time) >= first.linked &&
    !!circle?.devices.some((each) => each.chain === device);
  return undoneIn(history, group, counts);
}
