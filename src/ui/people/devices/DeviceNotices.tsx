import type { ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { useUsers } from '../../session/people/users.ts';
import { ArrivalNotice } from './ArrivalNotice.tsx';
import { MovedNotice } from './MovedNotice.tsx';
import { NewDeviceNotice } from './NewDeviceNotice.tsx';

/** A new device is told of whichever user of this browser it joined. */
export function DeviceNotices({ me }: { me: Identity }): ReactNode {
  const { local } = useUsers();
  return (
    <>
      {me.moved === undefined ? <ArrivalNotice user={me.id} /> : <MovedNotice key={me.id} me={me} />}
      {local.map(
        (user) => user.linked && <NewDeviceNotice key={user.id} user={user} named={local.length > 1} />,
      )}
    </>
  );
}
