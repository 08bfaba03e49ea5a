import { onDemandExtra } from '../../kit/controls/onDemand.tsx';

export const Incoming = onDemandExtra(async () => (await import('./Incoming.tsx')).Incoming);
export const LateArrival = onDemandExtra(async () => (await import('./LateArrival.tsx')).LateArrival);
export const LateNote = onDemandExtra(async () => (await import('./LateNote.tsx')).LateNote);
export const RowTick = onDemandExtra(async () => (await import('../selecting/RowTick.tsx')).RowTick);
