import { useState, type ReactNode } from 'react';
import { Button } from '../../kit/controls/Button.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { navigate } from '../../session/tab/route.ts';
import { RequestLinkDialog } from '../devices/screens.ts';
import { UserForm } from './UserForm.tsx';

export function AddUserDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [linking, setLinking] = useState(false);
  function onCreated(): void {
    onClose();
    navigate({ view: 'home' });
  }

  if (linking) return <RequestLinkDialog onLinked={onCreated} onClose={onClose} />;
  return (
    <Dialog title="Add user" onClose={onClose}>
      <p className="soft">
        Each user gets their own key pair in this browser. What they send is signed with it, and can be proved
        to others. To talk to someone on another device, choose <strong>Invite</strong> instead.
      </p>
      <UserForm onCreated={onCreated} />
      <Button onClick={() => setLinking(true)}>Link to my other device</Button>
    </Dialog>
  );
}
