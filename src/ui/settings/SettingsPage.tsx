import type { ReactNode } from 'react';
import type { Identity } from '../../server/Directory.ts';
import { BackupSettings } from '../backup/BackupSettings.tsx';
import { Page } from '../controls/Pane.tsx';
import { KeySettings } from '../keys/KeySettings.tsx';
import { LockSettings } from '../lock/LockSettings.tsx';
import { ReceiptSettings } from './ReceiptSettings.tsx';
import { RemovalSettings } from './RemovalSettings.tsx';

export function SettingsPage({ me }: { me: Identity }): ReactNode {
  return (
    <Page title="Settings">
      <KeySettings me={me} />
      <ReceiptSettings me={me} />
      <BackupSettings />
      <LockSettings />
      <RemovalSettings me={me} />
    </Page>
  );
}
