import { toPayload } from '../../messages/conversion.ts';
import type { Message } from '../../messages/Message.ts';
import type { Core } from '../../server/Core.ts';
import { post, type Route } from '../../server/sending.ts';

/** Sends a message, or throws the Server's reason for refusing it. */
export async function deliver(core: Core, route: Route, message: Message): Promise<void> {
  const outcome = await post(core, route, () => toPayload(message));
  if (!outcome.accepted) throw new Error(outcome.rejection.message);
}
