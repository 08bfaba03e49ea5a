import { onDemand, onDemandExtra } from '../../kit/controls/onDemand.tsx';

// What a chat can open, and does not need for reading and writing.

export const AnswerDialog = onDemand(
  async () => (await import('../answering/AnswerDialog.tsx')).AnswerDialog,
);
export const DateDialog = onDemand(async () => (await import('../timeline/DateDialog.tsx')).DateDialog);
export const DetailsDialog = onDemand(
  async () => (await import('../../evidence/details/DetailsDialog.tsx')).DetailsDialog,
);
export const EraseDialog = onDemand(async () => (await import('../message/TakeBackDialogs.tsx')).EraseDialog);
export const ExportDialog = onDemand(
  async () => (await import('../../evidence/export/ExportDialog.tsx')).ExportDialog,
);
export const ForwardDialog = onDemand(
  async () => (await import('../message/ForwardDialog.tsx')).ForwardDialog,
);
export const ReactionDialog = onDemand(
  async () => (await import('../emoji/ReactionDialog.tsx')).ReactionDialog,
);
export const SelectionBar = onDemand(
  async () => (await import('../selecting/SelectionBar.tsx')).SelectionBar,
);
export const SignaturesDialog = onDemand(
  async () => (await import('../../evidence/enclosures/SignaturesDialog.tsx')).SignaturesDialog,
);
export const VersionsDialog = onDemand(
  async () => (await import('../message/VersionsDialog.tsx')).VersionsDialog,
);
export const WithdrawDialog = onDemand(
  async () => (await import('../message/TakeBackDialogs.tsx')).WithdrawDialog,
);
export const DisputeNotices = onDemandExtra(
  async () => (await import('../disputes/DisputeNotices.tsx')).DisputeNotices,
);
export const RequestBar = onDemandExtra(async () => (await import('./RequestBar.tsx')).RequestBar);
