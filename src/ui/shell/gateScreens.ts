import { onDemand } from '../kit/controls/onDemand.tsx';

// What can be shown with no user. Apart from `screens.ts`, whose list would weigh on the first screen.

export const InvitePage = onDemand(async () => (await import('../people/relay/InvitePage.tsx')).InvitePage);
export const LockScreen = onDemand(async () => (await import('../settings/lock/LockScreen.tsx')).LockScreen);
export const RestoreDialog = onDemand(
  async () => (await import('../settings/backup/RestoreDialog.tsx')).RestoreDialog,
);
export const StrayLinkPage = onDemand(
  async () => (await import('../people/devices/StrayLinkPage.tsx')).StrayLinkPage,
);
export const VerifyPage = onDemand(
  async () => (await import('../evidence/verify/VerifyPage.tsx')).VerifyPage,
);
