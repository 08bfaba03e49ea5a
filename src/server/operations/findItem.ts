import { viewOf } from '../../core/reading/groups.ts';
import { findMessage, type ThreadedEntry } from '../../core/reading/timeline.ts';
import type { Core } from '../../core/stored/Core.ts';
import type { Route } from '../../core/writing/sending.ts';
import { chatOf } from '../../messages/chain.ts';
import { stringIn, wrongArgument } from './arguments.ts';

/** The message that an argument names, or names a version of. It has no thread if it fails its check. */
export async function findItem(core: Core, route: Route, id: unknown, name: string): Promise<ThreadedEntry> {
  const wanted = stringIn(id, name);
  const entry = await findMessage(core, await viewOf(core, chatOf(route), route.from.id), wanted);
  if (entry) return entry;
  throw wrongArgument(name, 'the id of an item in this chat');
}
