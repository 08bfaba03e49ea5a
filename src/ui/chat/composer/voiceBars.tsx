import { Problem } from '../../kit/controls/Notice.tsx';
import { onDemand, onDemandExtra } from '../../kit/controls/onDemand.tsx';

// Both come from one file, so that a held recording which is locked has its controls at once.

export const RecordingBar = onDemand(
  async () => (await import('./RecordingBar.tsx')).RecordingBar,
  ({ problem }) => <Problem>{problem} Reload to find the recording as a draft.</Problem>,
);
export const HoldBar = onDemandExtra(async () => (await import('./RecordingBar.tsx')).HoldBar);
