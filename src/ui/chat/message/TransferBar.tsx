import type { ReactNode } from 'react';
import { mediaOf } from '../../../messages/body.ts';
import type { Verified } from '../../../server/app/vocabulary.ts';
import { useTransfers } from '../../session/chat/useTransfers.ts';
import { TransferMeter } from './TransferMeter.tsx';

/** In a message whose media is leaving, or is still to come. */
export function TransferBar({ message: { id, content } }: { message: Verified }): ReactNode {
  const size = mediaOf(content)?.size;
  const transfer = useTransfers(`${id} ${size ?? ''}`, async (transfers) =>
    size ? transfers.upload(id, size) : (await transfers.downloads()).find((each) => each.id === id),
  );
  return (
    transfer && (
      <div className="bubble-block">
        <TransferMeter label={size ? 'Uploading' : 'Receiving'} {...transfer} />
      </div>
    )
  );
}
