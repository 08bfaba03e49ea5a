// What follows from an entry that has been read already. These reach no Server, so a component may call them.

export { journeysOf, NO_STAGES } from '../../core/reading/stages.ts';
export { awaitsBody } from '../../core/stored/entries.ts';
export { isErasable } from '../../core/writing/erasing.ts';
