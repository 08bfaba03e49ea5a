import type { Message } from '../../messages/Message.ts';
import type { Core } from '../../server/Core.ts';
import { send } from '../../server/sending.ts';

/** Sends a message, or throws the Server's reason for refusing it. */
export async function deliver(core: Core, message: Message): Promise<void> {
  const outcome = await send(core, message);
  if (!outcome.accepted) throw new Error(outcome.rejection.message);
}
