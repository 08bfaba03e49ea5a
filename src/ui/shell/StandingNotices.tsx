import type { ReactNode } from 'react';
import type { Identity } from '../../server/app/vocabulary.ts';
import { onDemandExtra } from '../kit/controls/onDemand.tsx';
import { useSampleUsers } from '../session/people/sampleUsers.ts';
import { useUsers } from '../session/people/users.ts';

const DeviceNotices = onDemandExtra(
  async () => (await import('../people/devices/DeviceNotices.tsx')).DeviceNotices,
);
const SampleNotice = onDemandExtra(async () => (await import('../welcome/SampleNotice.tsx')).SampleNotice);

/** What concerns the user wherever they are. On a phone it stays above whatever takes the list's place. */
export function StandingNotices({ me }: { me: Identity }): ReactNode {
  const hasRelayed = useUsers().local.some(({ linked, moved }) => linked || moved !== undefined);
  const hasSample = useSampleUsers().length > 0;
  return (
    <div className="standing-notices">
      {hasRelayed && <DeviceNotices me={me} />}
      {hasSample && <SampleNotice me={me} />}
    </div>
  );
}
