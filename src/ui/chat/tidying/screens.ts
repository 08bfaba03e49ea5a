import { onDemand, onDemandExtra } from '../../kit/controls/onDemand.tsx';

export const DeleteChatDialog = onDemand(
  async () => (await import('./DeleteChatDialog.tsx')).DeleteChatDialog,
);
export const RowMenu = onDemand(async () => (await import('./RowMenu.tsx')).RowMenu);
export const TidyingItems = onDemandExtra(async () => (await import('./TidyingItems.tsx')).TidyingItems);
