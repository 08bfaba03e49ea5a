import { onDemand, onDemandExtra } from '../../kit/controls/onDemand.tsx';

export const TransferBar = onDemandExtra(async () => (await import('./TransferBar.tsx')).TransferBar);
export const ChatForward = onDemand(
  async () => (await import('./ChatForward.tsx')).ChatForward,
  ({ problem }) => problem,
);
export const ProofButton = onDemandExtra(async () => (await import('./ProofButton.tsx')).ProofButton);
