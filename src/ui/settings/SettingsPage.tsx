import type { ReactNode } from 'react';
import type { Identity } from '../../server/app/vocabulary.ts';
import { Page } from '../kit/controls/Pane.tsx';
import { AuditSettings } from './AuditSettings.tsx';
import { BackupSettings } from './backup/BackupSettings.tsx';
import { CertificateSettings } from './CertificateSettings.tsx';
import { DeviceSettings } from './devices/DeviceSettings.tsx';
import { KeySettings } from './keys/KeySettings.tsx';
import { LockSettings } from './lock/LockSettings.tsx';
import { NotificationSettings } from './NotificationSettings.tsx';
import { ReceiptSettings } from './ReceiptSettings.tsx';
import { RelaySettings } from './RelaySettings.tsx';
import { RemovalSettings } from './RemovalSettings.tsx';
import { StorageSettings } from './StorageSettings.tsx';

export function SettingsPage({ me }: { me: Identity }): ReactNode {
  return (
    <Page title="Settings">
      <KeySettings me={me} />
      <DeviceSettings me={me} />
      <CertificateSettings />
      <RelaySettings me={me} />
      <ReceiptSettings me={me} />
      <NotificationSettings me={me} />
      <BackupSettings />
      <LockSettings />
      <AuditSettings me={me} />
      <StorageSettings />
      <RemovalSettings me={me} />
    </Page>
  );
}
