export { listMessages } from '../../core/reading/listing.ts';
export { statementFor, submitSigned } from '../../core/writing/outsideSigning.ts';
export { backUp, restore } from './backups.ts';
export { acceptRequest, findChat, listChats } from './finding.ts';
export { readItems } from './items.ts';
export { listBetween, listByName } from './listings.ts';
export { addMember, changeRoster, foundGroup, removeMember } from './membership.ts';
export { relayClientOf } from './relayClients.ts';
export { exportWitnessed, witnessChat } from './witnessing.ts';
