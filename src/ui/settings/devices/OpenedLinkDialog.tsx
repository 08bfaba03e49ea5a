import type { ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { path, usePath } from '../../kit/browser/address.ts';
import { navigate } from '../../session/tab/route.ts';
import { LinkDeviceDialog } from './LinkDeviceDialog.tsx';

/** For a new device's link that is in the address. */
export function OpenedLinkDialog({ me }: { me: Identity }): ReactNode {
  const link = usePath();
  function leave(): void {
    // Going to another address closes the dialog too, and that address must stay.
    if (path() === link) navigate({ view: 'devices' }, { replace: true });
  }
  return <LinkDeviceDialog key={link} me={me} opened={link} onClose={leave} />;
}
