import { MonitorSmartphone } from 'lucide-react';
import { useId, type ReactNode } from 'react';
import type { DeviceFacts } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { clockTime, daysBetween, plainDate } from '../../kit/format/time.ts';
import { DeviceName } from '../../people/devices/DeviceName.tsx';

interface Props {
  device: DeviceFacts;
  onAsk: (what: 'unlink' | 'lost') => void;
}

export function DeviceRow({ device, onAsk }: Props): ReactNode {
  const { current, linked, heard } = device;
  const name = useId();
  return (
    <li>
      <MonitorSmartphone aria-hidden />
      <div className="device-facts">
        <p>
          <strong id={name}>
            <DeviceName device={device} />
          </strong>{' '}
          {current && <span className="device-here">This device</span>}
        </p>
        {linked !== undefined && <p className="soft">Linked {when(linked)}</p>}
        {!current && (
          <p className="soft">{heard ? `Last heard from ${when(heard)}` : 'Not heard from yet'}</p>
        )}
      </div>
      {!current && (
        <div className="actions">
          <Button aria-describedby={name} onClick={() => onAsk('unlink')}>
            Unlink
          </Button>
          <Button aria-describedby={name} onClick={() => onAsk('lost')}>
            I lost this device
          </Button>
        </div>
      )}
    </li>
  );
}

/** Another device names the time, so it may be none that a date can hold. */
function when(moment: number): string {
  const time = new Date(moment).toJSON() as string | null;
  if (!time) return 'at an unknown time';
  const day = ['today', 'yesterday'][daysBetween(time, new Date())] ?? `on ${plainDate(time)}`;
  return `${day} at ${clockTime(time)}`;
}
