import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { DeviceFacts, Identity } from '../../../server/app/vocabulary.ts';
import { useVisit } from '../../kit/browser/address.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { useDevices } from '../../session/devices/useDevices.ts';
import { useRelay } from '../../session/relay/useRelay.ts';
import { useRoute } from '../../session/tab/route.ts';
import { DeviceRow } from './DeviceRow.tsx';
import { LinkDeviceDialog } from './LinkDeviceDialog.tsx';
import { linkObstacle } from './linkObstacle.ts';
import { LostDialog } from './LostDialog.tsx';
import { UnlinkDialog } from './UnlinkDialog.tsx';
import './devices.css';

type Open = { dialog: 'link' } | { dialog: 'unlink' | 'lost'; device: DeviceFacts };

export function DeviceSettings({ me }: { me: Identity }): ReactNode {
  const { list, full, unlink } = useDevices(me.id);
  const loaded = useRelay(me.id);
  const [open, setOpen] = useState<Open>();
  const close = (): void => setOpen(undefined);
  const obstacle = loaded && linkObstacle(me, loaded.relay, full);

  const place = useRef<HTMLDivElement>(null);
  const [wanted, visit] = [useRoute().view === 'devices' && !!list, useVisit()];
  useEffect(() => {
    if (!wanted) return;
    place.current?.focus({ preventScroll: true });
    place.current?.scrollIntoView();
  }, [wanted, visit]);

  return (
    <div ref={place} className="devices" tabIndex={-1}>
      <Section title="Devices">
        <p className="soft">
          Use Countersign on up to five devices. Each has your key and all your history, and contacts see one
          person.
        </p>
        <ul className="device-list">
          {list?.map((device) => (
            <DeviceRow key={device.id} device={device} onAsk={(dialog) => setOpen({ dialog, device })} />
          ))}
        </ul>
        {obstacle ? (
          <p className="soft">{obstacle}</p>
        ) : (
          <div className="actions">
            <Button onClick={() => setOpen({ dialog: 'link' })}>Link a device</Button>
          </div>
        )}
      </Section>
      {open?.dialog === 'link' && <LinkDeviceDialog me={me} onClose={close} />}
      {open?.dialog === 'unlink' && (
        <UnlinkDialog
          device={open.device}
          run={() => unlink(open.device.id, { lost: false })}
          onClose={close}
        />
      )}
      {open?.dialog === 'lost' && (
        <LostDialog
          me={me}
          device={open.device}
          run={() => unlink(open.device.id, { lost: true })}
          onClose={close}
        />
      )}
    </div>
  );
}
