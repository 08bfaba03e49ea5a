import type { ReactNode } from 'react';
import { useTransfers } from '../../session/chat/useTransfers.ts';
import { TransferMeter } from '../message/TransferMeter.tsx';

/** A file that nothing follows has no place in the chat until all of it is here. */
export function Incoming(): ReactNode {
  const files = useTransfers('', (transfers) => transfers.downloads())?.filter(({ placed }) => !placed) ?? [];
  if (files.length === 0) return null;
  const sum = (part: 'done' | 'size'): number => files.reduce((total, file) => total + file[part], 0);
  return (
    <p className="incoming">
      {files.length > 1 ? `${files.length} files` : files[0]?.voice ? 'Voice message' : 'File'} on the way
      <TransferMeter label="Receiving" done={sum('done')} size={sum('size')} />
    </p>
  );
}
