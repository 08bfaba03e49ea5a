import { onDemand } from './onDemand.tsx';

// Everything that is not needed to read and write a chat.

export const BackupDialog = onDemand(async () => (await import('../backup/BackupDialog.tsx')).BackupDialog);
export const ContactPage = onDemand(async () => (await import('../contact/ContactPage.tsx')).ContactPage);
export const DetailsDialog = onDemand(
  async () => (await import('../details/DetailsDialog.tsx')).DetailsDialog,
);
export const ExportDialog = onDemand(async () => (await import('../export/ExportDialog.tsx')).ExportDialog);
export const LockScreen = onDemand(async () => (await import('../lock/LockScreen.tsx')).LockScreen);
export const RestoreDialog = onDemand(
  async () => (await import('../backup/RestoreDialog.tsx')).RestoreDialog,
);
export const ServerView = onDemand(async () => (await import('../server/ServerView.tsx')).ServerView);
export const SettingsPage = onDemand(async () => (await import('../settings/SettingsPage.tsx')).SettingsPage);
export const VerifyPage = onDemand(async () => (await import('../verify/VerifyPage.tsx')).VerifyPage);
