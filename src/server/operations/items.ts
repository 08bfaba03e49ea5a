import { viewOf } from '../../core/reading/groups.ts';
import { readBefore } from '../../core/reading/timeline.ts';
import type { Route } from '../../core/writing/sending.ts';
import { chatOf } from '../../messages/chain.ts';
import type { Calls } from '../Calls.ts';
import type { Item } from '../Item.ts';
import { optionsIn, wrongArgument } from './arguments.ts';
import { findItem } from './findItem.ts';
import { ItemReader } from './ItemReader.ts';

export async function readItems(calls: Calls, route: Route, options: unknown): Promise<Item[]> {
  const { core } = calls;
  const { before, limit = 50 } = optionsIn(options, ['before', 'limit']);
  if (typeof limit !== 'number' || limit < 1 || Math.floor(limit) !== limit)
    throw wrongArgument('limit', 'a whole number from 1, or Infinity');
  const view = await viewOf(core, chatOf(route), route.from.id);
  const reader = new ItemReader(calls, view, route.from.id);
  const items: Item[] = [];
  let end = before === undefined ? undefined : (await findItem(core, route, before, 'before')).position;
  while (end !== 1 && items.length < limit) {
    const page = await readBefore(core, view, end);
    for (const entry of page.items.toReversed()) {
      const item = items.length < limit && !('missing' in entry) && (await reader.read(entry));
      if (item) items.push(item);
    }
    end = page.first;
  }
  return items.reverse();
}
