import { useState, type ReactNode } from 'react';
import type { Identity } from '../../server/app/vocabulary.ts';
import { Button } from '../kit/controls/Button.tsx';
import { FormDialog } from '../kit/controls/FormDialog.tsx';
import { Section } from '../kit/controls/Section.tsx';
import { Name } from '../people/names/Name.tsx';
import { useDevices } from '../session/devices/useDevices.ts';
import { useRemoval } from '../session/settings/useRemoval.ts';
import { BackupDialog } from './backup/BackupDialog.tsx';
import { LastBackup } from './backup/BackupSettings.tsx';
import { WipeDialog } from './lock/WipeDialog.tsx';

export function RemovalSettings({ me }: { me: Identity }): ReactNode {
  const remove = useRemoval(me);
  const { list = [] } = useDevices(me.id);
  const [asking, setAsking] = useState<'user' | 'all'>();
  const close = (): void => setAsking(undefined);

  return (
    <Section title="Remove">
      <div className="actions">
        <Button onClick={() => setAsking('user')}>Remove this user</Button>
        <Button onClick={() => setAsking('all')}>Delete all data</Button>
      </div>
      {asking === 'user' && (
        <FormDialog title="Remove this user?" submit="Remove" danger run={remove} onClose={close}>
          <p>
            This deletes the private key, drafts and certificates of <Name user={me} />, and every chat of
            theirs that no other user of this browser is in.
          </p>
          {list.length > 1 && (
            <p>
              Your other devices keep the user and all history. Unlink this device on one of them, so that no
              more mail waits for it.
            </p>
          )}
          <BackupOffer />
        </FormDialog>
      )}
      {asking === 'all' && (
        <WipeDialog onClose={close}>
          <p>
            This deletes every user, key and message in this browser. Only a backup or a linked device can
            bring them back. Linked devices keep all that they have.
          </p>
          <BackupOffer />
        </WipeDialog>
      )}
    </Section>
  );
}

function BackupOffer(): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <div className="card stack tight">
      <LastBackup />
      <Button onClick={() => setOpen(true)}>Back up first</Button>
      {open && <BackupDialog onClose={() => setOpen(false)} />}
    </div>
  );
}
