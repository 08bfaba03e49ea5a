import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Party } from '../../../messages/statement.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useDevices } from '../../session/devices/useDevices.ts';
import { switchUser } from '../../session/people/currentUser.ts';
import { navigate } from '../../session/tab/route.ts';
import { Name } from '../names/Name.tsx';
import { DeviceName } from './DeviceName.tsx';

export function NewDeviceNotice({ user, named }: { user: Party; named: boolean }): ReactNode {
  const { list = [], noteTold } = useDevices(user.id);
  const action = useAction();
  const fresh = list.filter(({ isNew }) => isNew);
  if (fresh.length === 0) return null;

  const dismiss = (): void =>
    action.run(async () => {
      for (const { id } of fresh) await noteTold(id);
    });

  function review(): void {
    switchUser(user.id);
    navigate({ view: 'devices' });
    dismiss();
  }

  return (
    <div className="sidebar-notice stack tight">
      <Notice tone="caution" role="alert" action={<IconButton icon={X} label="Dismiss" onClick={dismiss} />}>
        <p>
          {fresh.length > 1 ? 'New devices were' : 'A new device was'} linked
          {named && (
            <>
              {' '}
              to <Name user={user} show="own" />
            </>
          )}
          :{' '}
          {fresh.map((device, index) => (
            <strong key={device.id}>
              {index > 0 && ', '}
              <DeviceName device={device} />
            </strong>
          ))}
          . If that was not you, mark {fresh.length > 1 ? 'them' : 'it'} as lost.
        </p>
        <button type="button" className="link" onClick={review}>
          See your devices
        </button>
      </Notice>
      <Problem>{action.problem}</Problem>
    </div>
  );
}
