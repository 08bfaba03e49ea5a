import type { Conversation } from '../../core/reading/conversations.ts';
import { UnreadMentions } from '../../core/reading/UnreadMentions.ts';
import { CORE } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import type { Server } from '../Server.ts';
import type { ThreadedEntry } from './transit.ts';

const finders = new WeakMap<Server, Map<string, UnreadMentions>>();

/** @internal The newest unread message of a group that mentions a user. */
export function newestMention(
  server: Server,
  me: Identity,
  conversation: Conversation,
): Promise<ThreadedEntry | undefined> {
  const key = `${me.id} ${conversation.chat.id}`;
  const all = finders.get(server) ?? new Map<string, UnreadMentions>();
  const finder = all.get(key) ?? new UnreadMentions(server[CORE]);
  finders.set(server, all.set(key, finder));
  return finder.newest(me, conversation);
}
