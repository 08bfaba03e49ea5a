import { onDemand } from '../../kit/controls/onDemand.tsx';

// Few chats have a dispute, so its code comes only when one does.

export const HistoriesDialog = onDemand(async () => (await import('./HistoriesDialog.tsx')).HistoriesDialog);
export const StandByDialog = onDemand(async () => (await import('./StandByDialog.tsx')).StandByDialog);
