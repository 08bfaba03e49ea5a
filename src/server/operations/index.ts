// What Server, User and Chat do. This much is loaded at the first call, and is all that an open chat needs.
import { deferred } from './deferred.ts';

export { markRead } from '../../core/writing/receipts.ts';
export { send } from '../../core/writing/sending.ts';
export { User } from '../User.ts';
export { answer, edit, react, withdraw } from './annotating.ts';
export { GivenKey } from './GivenKey.ts';
export { sendMessage } from './sendMessage.ts';

export const { createUser, findUser, publicKeys, replaceKey } = deferred(() => import('./users.ts'));

export const {
  acceptRequest,
  addMember,
  backUp,
  changeRoster,
  exportWitnessed,
  findChat,
  foundGroup,
  listBetween,
  listByName,
  listChats,
  listMessages,
  readItems,
  relayClientOf,
  removeMember,
  restore,
  statementFor,
  submitSigned,
  witnessChat,
} = deferred(() => import('./occasional.ts'));

/** Apart from the rest, since it brings the code for sealing. */
export const linking = (): Promise<typeof import('./linking.ts')> => import('./linking.ts');
