export const PROGRAM = `
import { CountersignError, createMemoryStore, Server, TextMessage, type Message } from 'countersign';
import type { Chat, Item, OutsideSigner, Rejection, Store, User } from 'countersign';
import { openSqliteStore } from 'countersign/node';
const store: Store = createMemoryStore();
const server = new Server(store);
server.addEventListener('rejected', ({ detail }) => console.log(detail.code));
const david = await server.createUser('david');
await server.createUser('jenifer');
await david.sendTextMessage('hello everybody', 'jenifer');
await david.sendTextMessage('hello', 'nobody');
const messages: Message[] = await server.getChat('david', 'jenifer');
for (const message of messages) if (message instanceof TextMessage) console.log(message.getText());
// @ts-expect-error A receiver is a name.
export const wrong = () => david.sendTextMessage('hello', 7);
// @ts-expect-error A store's rows are not public.
export const inside = () => store.list('entries');
store.close();

export async function typed(user: User, chat: Chat, signer: OutsideSigner): Promise<Rejection[]> {
  const disk = new Server(await openSqliteStore('never.sqlite', { passphrase: 'secret' }));
  const target: EventTarget = disk;
  const rejections: Rejection[] = [];
  disk.addEventListener('rejected', ({ detail }) => rejections.push(detail), { once: true });
  disk.addEventListener('message', async ({ detail }) => (await user.chat(detail.chat)).markRead());
  // @ts-expect-error An item has no code.
  disk.addEventListener('message', ({ detail }) => detail.code);
  await disk.restore(await disk.backup('secret'), 'secret');
  await disk.getUser('desk', { signer });
  const [item]: Item[] = await chat.messages({ limit: 1 });
  if (item?.file) await chat.send({ file: { ...item.file, bytes: await item.file.bytes() }, text: item.text });
  // @ts-expect-error There are two answers.
  await chat.answer('id', 'maybe');
  // @ts-expect-error What only the app needs is not public.
  await chat.send({ voice: disk.app });
  throw new CountersignError('closed', String(target));
}
`;

/** The first release's types let a listener be written this way. */
export const WITH_THE_DOM = `
const listener = (event: CustomEvent<Rejection>): void => console.log(event.detail.code);
server.addEventListener('rejected', listener);
server.removeEventListener('rejected', listener);
`;
