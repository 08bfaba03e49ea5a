import { onDemand, onDemandExtra } from '../kit/controls/onDemand.tsx';

// Everything that is not needed to read and write a chat.

export const ApprovalsPage = onDemand(
  async () => (await import('../chat/approvals/ApprovalsPage.tsx')).ApprovalsPage,
);
export const CertificatesPage = onDemand(
  async () => (await import('../evidence/certificates/CertificatesPage.tsx')).CertificatesPage,
);
export const ContactCertificate = onDemandExtra(
  async () => (await import('../evidence/certificates/ContactCertificate.tsx')).ContactCertificate,
);
export const ContactPage = onDemand(
  async () => (await import('../people/contacts/ContactPage.tsx')).ContactPage,
);
export const GroupPage = onDemand(async () => (await import('../people/contacts/GroupPage.tsx')).GroupPage);
export const InviteDialog = onDemand(
  async () => (await import('../people/relay/InviteDialog.tsx')).InviteDialog,
);
export const NewGroupDialog = onDemand(
  async () => (await import('../people/contacts/NewGroupDialog.tsx')).NewGroupDialog,
);
export const OpenedLinkDialog = onDemand(
  async () => (await import('../settings/devices/OpenedLinkDialog.tsx')).OpenedLinkDialog,
);
export const SearchResults = onDemand(
  async () => (await import('../chat/list/SearchResults.tsx')).SearchResults,
);
export const ServerView = onDemand(async () => (await import('../serverView/ServerView.tsx')).ServerView);
export const SettingsPage = onDemand(async () => (await import('../settings/SettingsPage.tsx')).SettingsPage);
export const ShortcutsDialog = onDemand(async () => (await import('./ShortcutsDialog.tsx')).ShortcutsDialog);
