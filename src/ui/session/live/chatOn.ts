import type { Route } from '../../../server/app/vocabulary.ts';
import type { Chat } from '../../../server/Chat.ts';
import type { Server } from '../../../server/Server.ts';
import { User } from '../../../server/User.ts';

/** The library's Chat for one end of a conversation. */
export function chatOn(server: Server, { from, to }: Route): Chat {
  return User.of(server, from).chatWith(to);
}
