import type { ReactNode } from 'react';
import type { Identity } from '../../server/app/vocabulary.ts';
import { onDemandExtra } from '../kit/controls/onDemand.tsx';
import { Page } from '../kit/controls/Pane.tsx';
import { useWitnessOffer } from '../session/relay/useWitnessOffer.ts';
import { AppearanceSettings } from './AppearanceSettings.tsx';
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

/** It brings the code that reads certificates. */
const WitnessSettings = onDemandExtra(async () => (await import('./WitnessSettings.tsx')).WitnessSettings);

export function SettingsPage({ me }: { me: Identity }): ReactNode {
  const offer = useWitnessOffer(me.id);
  return (
    <Page title="Settings">
      <AppearanceSettings />
      <KeySettings me={me} />
      <DeviceSettings me={me} />
      <CertificateSettings />
      <RelaySettings me={me} />
      {offer && <WitnessSettings me={me} certificate={offer.certificate} />}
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
