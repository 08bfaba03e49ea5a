import type { ReactNode } from 'react';
import { FormDialog } from '../controls/FormDialog.tsx';
import { useLock } from './Lock.ts';

export function WipeDialog({ onClose, children }: { onClose: () => void; children: ReactNode }): ReactNode {
  const { lock } = useLock();
  return (
    <FormDialog title="Delete all data?" submit="Delete" danger run={() => lock.wipe()} onClose={onClose}>
      {children}
    </FormDialog>
  );
}
