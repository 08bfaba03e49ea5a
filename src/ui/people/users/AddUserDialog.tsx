import type { ReactNode } from 'react';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { navigate } from '../../session/tab/route.ts';
import { UserForm } from './UserForm.tsx';

export function AddUserDialog({ onClose }: { onClose: () => void }): ReactNode {
  function onCreated(): void {
    onClose();
    navigate({ view: 'home' });
  }

  return (
    <Dialog title="Add user" onClose={onClose}>
      <p className="soft">
        Each user gets their own key pair in this browser. What they send is signed with it, and can be proved
        to others.
      </p>
      <UserForm onCreated={onCreated} />
    </Dialog>
  );
}
