import type { ReactNode } from 'react';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { allowPush } from '../../session/relay/pushConsent.ts';
import { useLock } from '../../session/settings/Lock.ts';

export function WipeDialog({ onClose, children }: { onClose: () => void; children: ReactNode }): ReactNode {
  const { lock } = useLock();

  async function wipe(): Promise<void> {
    await allowPush(undefined);
    await lock.wipe();
  }

  return (
    <FormDialog title="Delete all data?" submit="Delete" danger run={wipe} onClose={onClose}>
      {children}
    </FormDialog>
  );
}
