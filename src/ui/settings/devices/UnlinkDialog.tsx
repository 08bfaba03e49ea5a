import type { ReactNode } from 'react';
import type { DeviceFacts } from '../../../server/app/vocabulary.ts';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { DeviceName } from '../../people/devices/DeviceName.tsx';

interface Props {
  device: DeviceFacts;
  run: () => Promise<void>;
  onClose: () => void;
}

export function UnlinkDialog({ device, run, onClose }: Props): ReactNode {
  return (
    <FormDialog title="Unlink a device" submit="Unlink" danger run={run} onClose={onClose}>
      <p>
        <strong>
          <DeviceName device={device} />
        </strong>{' '}
        stops getting your messages once this has reached your relay. You can link it again later.
      </p>
      <Notice tone="caution">
        <p>
          It keeps what it has, including your key, until you remove the user there. If someone else may have
          it, choose <strong>I lost this device</strong> instead.
        </p>
      </Notice>
    </FormDialog>
  );
}
