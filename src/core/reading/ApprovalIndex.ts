import { asksApproval } from '../../messages/body.ts';
import { isMember } from '../../messages/roster.ts';
import { createQueue } from '../../queue.ts';
import { awaitedIn, type Awaited } from '../../rules/awaited.ts';
import type { Core } from '../stored/Core.ts';
import { findEntry, isBodiless } from '../stored/entries.ts';
import { listConversations, type Conversation } from './conversations.ts';
import type { Watch } from './scanning.ts';
import type { SearchIndex } from './SearchIndex.ts';
import { findMessage, type ThreadedEntry } from './timeline.ts';

const BATCH = 50;

/** Whom a request waits for. */
export type ApprovalState = 'me' | 'others' | 'settled';

export interface ApprovalQuery {
  user: string;
  state: ApprovalState;
  limit: number;
  /** Only the requests of this chat. */
  chat?: string;
}

export interface Request extends Awaited {
  chat: string;
  entry: ThreadedEntry;
}

export interface Approvals {
  counts: Record<ApprovalState, number>;
  /** The newest of those in the state that was asked for. */
  requests: Request[];
}

/** How a request was last found. It only spares checking those that are counted and not shown. */
interface Sorted {
  state: ApprovalState | undefined;
  versions: string[];
  basis: string;
}

/** A user's requests for approval in all chats. Each that it gives out has just been verified. */
export class ApprovalIndex {
  readonly #core: Core;
  readonly #index: SearchIndex;
  readonly #inTurn = createQueue();
  readonly #sorted = new Map<string, Sorted>();

  constructor(core: Core, index: SearchIndex) {
    this.#core = core;
    this.#index = index;
  }

  list({ user, state, limit, chat: only }: ApprovalQuery, watch: Watch = {}): Promise<Approvals> {
    return this.#inTurn(async () => {
      const leads = (await this.#index.requests(watch)).filter(({ chat }) => !only || chat === only);
      const conversations = new Map(
        (await listConversations(this.#core, user)).map((each) => [each.chat.id, each]),
      );
      const keys = (await this.#core.directory.rows()).reduce(
        (sum, { keyRecords, rivals = [] }) => sum + keyRecords.length + rivals.length,
        0,
      );
      const found: Approvals = { counts: { me: 0, others: 0, settled: 0 }, requests: [] };
      for (let next = 0; next < leads.length; next += BATCH) {
        watch.signal?.throwIfAborted();
        const wanted = found.requests.length < limit ? state : undefined;
        const batch = await Promise.all(
          leads.slice(next, next + BATCH).map(async ({ id, chat }) => {
            const conversation = conversations.get(chat);
            return conversation && this.#sort(user, conversation, id, keys, wanted);
          }),
        );
        for (const each of batch) {
          if (each?.state) found.counts[each.state]++;
          if (each?.request && each.state === state && found.requests.length < limit)
            found.requests.push(each.request);
        }
      }
      return found;
    });
  }

  async #sort(
    user: string,
    conversation: Conversation,
    id: string,
    keys: number,
    wanted: ApprovalState | undefined,
  ): Promise<{ state: ApprovalState | undefined; request?: Request }> {
    const { chat, view, relation } = conversation;
    const known = this.#sorted.get(user + id);
    const notes = await Promise.all(
      (known?.versions ?? [id]).map((version) =>
        this.#core.store.count('entries', { index: 'target', from: [version], to: [version] }),
      ),
    );
    const row = await findEntry(this.#core.store, id);
    const basis = JSON.stringify([
      row && isBodiless(row),
      notes,
      keys,
      chat.revision,
      chat.rosters.length,
      chat.affirmations,
      view,
      relation,
    ]);
    if (known?.basis === basis && (!known.state || known.state !== wanted)) return known;

    const entry = await findMessage(this.#core, view, id);
    const thread = entry?.verified && asksApproval(entry.verified.content) ? entry.thread : undefined;
    const request = entry && thread && { chat: chat.id, entry, ...awaitedIn(thread, conversation) };
    const state = request && stateOf(request, user, conversation);
    // One that fails its check is looked at again, as a restore may mend it.
    if (thread || !entry)
      this.#sorted.set(user + id, {
        state,
        basis,
        versions: thread?.versions.map((each) => each.id) ?? [id],
      });
    return { state, request };
  }
}

function stateOf(
  { entry, waiting }: Request,
  user: string,
  { view, group, relation }: Conversation,
): ApprovalState | undefined {
  // No more answers reach someone who is out of the group.
  if (waiting.length === 0 || (group && !isMember(group, user))) return 'settled';
  if (relation === 'blocked') return undefined;
  const informed = entry.position >= (view.spans.at(-1)?.first ?? 1);
  if (informed && waiting.some(({ id }) => id === user)) return 'me';
  return waiting.some(({ id }) => id !== user) ? 'others' : 'settled';
}
