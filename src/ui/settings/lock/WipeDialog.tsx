import type { ReactNode } from 'react';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { useLock } from '../../session/settings/Lock.ts';

export function WipeDialog({ onClose, children }: { onClose: () => void; children: ReactNode }): ReactNode {
  const { lock } = useLock();
  return (
    <FormDialog title="Delete all data?" submit="Delete" danger run={() => lock.wipe()} onClose={onClose}>
      {children}
    </FormDialog>
  );
}
