import { onDemand, onDemandExtra } from './onDemand.tsx';

// Everything that is not needed to read and write a chat.

export const AnswerDialog = onDemand(
  async () => (await import('../answering/AnswerDialog.tsx')).AnswerDialog,
);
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
export const EraseDialog = onDemand(async () => (await import('../message/TakeBackDialogs.tsx')).EraseDialog);
export const GroupPage = onDemand(async () => (await import('../groups/GroupPage.tsx')).GroupPage);
export const NewGroupDialog = onDemand(
  async () => (await import('../groups/NewGroupDialog.tsx')).NewGroupDialog,
);
export const SearchResults = onDemand(
  async () => (await import('../search/SearchResults.tsx')).SearchResults,
);
export const ShortcutsDialog = onDemand(
  async () => (await import('../shortcuts/ShortcutsDialog.tsx')).ShortcutsDialog,
);
export const VersionsDialog = onDemand(
  async () => (await import('../message/VersionsDialog.tsx')).VersionsDialog,
);
export const WithdrawDialog = onDemand(
  async () => (await import('../message/TakeBackDialogs.tsx')).WithdrawDialog,
);
export const InviteDialog = onDemand(async () => (await import('../remote/InviteDialog.tsx')).InviteDialog);
export const InvitePage = onDemand(async () => (await import('../remote/InvitePage.tsx')).InvitePage);
export const CertificatesPage = onDemand(
  async () => (await import('../certificates/CertificatesPage.tsx')).CertificatesPage,
);
export const SignaturesDialog = onDemand(
  async () => (await import('../documents/SignaturesDialog.tsx')).SignaturesDialog,
);
export const EnclosureVerdict = onDemandExtra(
  async () => (await import('../documents/EnclosureVerdict.tsx')).EnclosureVerdict,
);
export const DisputeNotices = onDemandExtra(
  async () => (await import('../disputes/DisputeNotices.tsx')).DisputeNotices,
);
export const HistoriesDialog = onDemand(
  async () => (await import('../disputes/HistoriesDialog.tsx')).HistoriesDialog,
);
export const StandByDialog = onDemand(
  async () => (await import('../disputes/StandByDialog.tsx')).StandByDialog,
);
