import { onDemandExtra } from '../../kit/controls/onDemand.tsx';

export const TransferBar = onDemandExtra(async () => (await import('./TransferBar.tsx')).TransferBar);
