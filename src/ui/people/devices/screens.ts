import { onDemand } from '../../kit/controls/onDemand.tsx';

export const RequestLinkDialog = onDemand(
  async () => (await import('./RequestLinkDialog.tsx')).RequestLinkDialog,
);
