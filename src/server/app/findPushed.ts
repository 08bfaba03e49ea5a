import { listConversations } from '../../core/reading/conversations.ts';
import { CORE } from '../../core/stored/Core.ts';
import { tagOf } from '../../sync/push/tag.ts';
import type { Server } from '../Server.ts';

/** @internal The user and the chat that a push's tag stands for. Nothing while that chat has yet to arrive. */
export async function findPushed(
  server: Server,
  tag: string,
): Promise<{ user: string; peer?: string } | undefined> {
  const core = server[CORE];
  for (const { id: user } of (await core.directory.rows()).filter(({ local }) => local)) {
    if ((await tagOf(user)) === tag) return { user };
    for (const { chat, to } of await listConversations(core, user))
      if ((await tagOf(user, chat.id)) === tag) return { user, peer: to.id };
  }
  return undefined;
}
