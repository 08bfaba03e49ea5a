import { listMessages } from '../../core/reading/listing.ts';
import type { Core } from '../../core/stored/Core.ts';
import { named } from '../../core/stored/Directory.ts';
import { chatId } from '../../messages/chain.ts';
import type { Message } from '../../messages/Message.ts';

export async function listByName(core: Core, by: 'from' | 'to', name: string): Promise<Message[]> {
  const id = named(await core.directory.rows(), name)?.id;
  return id ? listMessages(core, { by, id }) : [];
}

export async function listBetween(core: Core, a: string, b: string): Promise<Message[]> {
  const users = await core.directory.rows();
  const [first, second] = [named(users, a), named(users, b)];
  return first && second ? listMessages(core, { by: 'chat', id: chatId(first.id, second.id) }) : [];
}
