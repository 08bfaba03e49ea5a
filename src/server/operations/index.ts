// What Server, User and Chat do, as one piece that is loaded at the first call.
export { listMessages } from '../../core/reading/listing.ts';
export { statementFor, submitSigned } from '../../core/writing/outsideSigning.ts';
export { markRead } from '../../core/writing/receipts.ts';
export { send } from '../../core/writing/sending.ts';
export { User } from '../User.ts';
export { answer, edit, react, withdraw } from './annotating.ts';
export { Arrivals } from './Arrivals.ts';
export { backUp, restore } from './backups.ts';
export { acceptRequest, findChat, listChats } from './finding.ts';
export { GivenKey } from './GivenKey.ts';
export { readItems } from './items.ts';
export { listBetween, listByName } from './listings.ts';
export { addMember, changeRoster, foundGroup, removeMember } from './membership.ts';
export { relayClientOf } from './relayClients.ts';
export { sendMessage } from './sendMessage.ts';
export { createUser, findUser, publicKeys, replaceKey } from './users.ts';
export { exportWitnessed, witnessChat } from './witnessing.ts';

/** Apart from the rest, since it brings the code for sealing. */
export const linking = (): Promise<typeof import('./linking.ts')> => import('./linking.ts');
