import { chainOf, linksOf } from '../../messages/chain.ts';
import type { Statement } from '../../messages/statement.ts';
import { EntryRow, wellFormed, type Rows } from '../../storage/schema.ts';
import { LAST, type Change, type Store } from '../../storage/Store.ts';
import { emptyChat, withEntry, type Chat } from '../stored/chats.ts';
import { statementIn } from '../stored/entries.ts';

type Row = Rows['entries'];

interface Item {
  /** As stored, which may have lost its shape. */
  row: Row;
  statement: Statement | undefined;
  staged: boolean;
}

/**
 * The changes that store these rows and number their chat anew: each statement after all that it follows and otherwise
 * where it was, with a hole only where something is still lost.
 */
export async function rearranged(store: Store, chat: Chat, staged: readonly Row[]): Promise<Change[]> {
  const items = await itemsOf(store, chat.id, staged);
  const byId = new Map(items.flatMap((item) => (item.statement ? [[item.row.id, item] as const] : [])));
  const lacked = ({ row, statement }: Item): string[] =>
    statement ? linksOf(statement).filter((link) => !byId.has(link) && !row.outside?.includes(link)) : [];
  const lostHeads = Object.values(chat.heads).flatMap(({ id }) => (byId.has(id) ? [] : id));
  const lost = new Set([...items.flatMap(lacked), ...lostHeads]);
  const unplaced = new Set(lost);
  for (const { row, statement } of items) if (!statement) unplaced.delete(row.id);

  const [removals, puts]: [Change[], Change[]] = [[], []];
  const moved = new Map<number, number>();
  let next: Chat = { ...emptyChat(chat.id), lost: [...lost], revision: (chat.revision ?? 0) + 1 };
  for (const item of inCausalOrder(items, byId)) {
    const { row, statement } = item;
    // With nothing lost, what cannot be read is a remnant of a statement that is here again.
    if (!statement && lost.size === 0) {
      removals.push({ table: 'entries', delete: row.order });
      continue;
    }
    const holes = lacked(item).filter((link) => unplaced.delete(link));
    const skipped =
      statement && holes.includes(statement.prev ?? '')
        ? statement.seq - 2 - (next.heads[chainOf(statement)]?.seq ?? 0)
        : 0;
    const position =
      next.length + 1 + holes.length + Math.max(0, Math.min(skipped, chat.length - items.length));
    const outside = statement ? row.outside?.filter((link) => !isBefore(byId.get(link))) : row.outside;
    const put = { ...row, position, outside: outside?.length ? outside : undefined };
    if (item.staged || position !== row.position || outside?.length !== row.outside?.length) {
      // A position is unique, so every row that moves leaves its own before any takes another.
      removals.push({ table: 'entries', delete: row.order });
      puts.push({ table: 'entries', put });
    }
    moved.set(row.position, position);
    next = statement ? withEntry(next, put, statement, []) : { ...next, length: position };
  }

  const heads = { ...next.heads };
  for (const [chain, head] of Object.entries(chat.heads))
    if (head.seq >= (heads[chain]?.seq ?? 0) && head.id !== heads[chain]?.id) heads[chain] = head;
  const unread = Object.entries(chat.unread).map(
    ([user, { count, first }]) => [user, { count, first: moved.get(first) ?? next.length }] as const,
  );
  const summary = {
    ...next,
    heads,
    length: next.length + unplaced.size,
    latest: Math.max(next.latest, chat.latest),
    unread: Object.fromEntries(unread),
  };
  return [...removals, ...puts, { table: 'chats', put: summary }];
}

/** A row that only holds a place may stand after what follows it. */
function isBefore(item: Item | undefined): boolean {
  return !!item && !item.row.held;
}

async function itemsOf(store: Store, chat: string, staged: readonly Row[]): Promise<Item[]> {
  const replaced = new Set(staged.map(({ order }) => order));
  const stored = (await store.list('entries', { index: 'place', from: [chat], to: [chat, LAST] })) as Row[];
  const items: Item[] = [];
  for (const row of [...stored.filter(({ order }) => !replaced.has(order)), ...staged]) {
    const statement = wellFormed(EntryRow, row) && (await statementIn(row));
    items.push({ row, statement, staged: replaced.has(row.order) });
  }
  return items.sort((a, b) => a.row.position - b.row.position);
}

/** With a stack of its own, since a chain can be far longer than the engine's. */
function* inCausalOrder(items: readonly Item[], byId: ReadonlyMap<string, Item>): Generator<Item> {
  const done = new Set<Item>();
  const stack = items.toReversed();
  for (let item = stack.at(-1); item; item = stack.at(-1)) {
    const { row, statement } = item;
    const earlier = (statement && !done.has(item) ? linksOf(statement) : [])
      .flatMap((link) => byId.get(link) ?? [])
      .filter((each) => !done.has(each) && (isBefore(each) || !row.outside?.includes(each.row.id)));
    if (earlier.length > 0) stack.push(...earlier.sort((a, b) => b.row.position - a.row.position));
    else if (stack.pop() && !done.has(item)) {
      done.add(item);
      yield item;
    }
  }
}
