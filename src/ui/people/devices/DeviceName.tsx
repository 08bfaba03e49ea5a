import type { ReactNode } from 'react';
import type { DeviceFacts } from '../../../server/app/vocabulary.ts';

export function DeviceName({ device }: { device: DeviceFacts }): ReactNode {
  return <bdi>{device.name ?? (device.current ? 'This browser' : 'Unnamed device')}</bdi>;
}
