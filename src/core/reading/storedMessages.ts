import type { Message } from '../../messages/Message.ts';
import type { Unsigned } from '../../messages/statement.ts';
import type { Core } from '../stored/Core.ts';

/** The statement that a message was stored with, so that handing the message in again is a replay. */
const stored = new WeakMap<Message, { core: Core; unsigned: Unsigned }>();

export function rememberStored(core: Core, message: Message, unsigned: Unsigned): void {
  stored.set(message, { core, unsigned });
}

export function storedAs(core: Core, message: Message): Unsigned | undefined {
  const known = stored.get(message);
  return known?.core === core ? known.unsigned : undefined;
}
