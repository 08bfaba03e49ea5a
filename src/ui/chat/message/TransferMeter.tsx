import type { ReactNode } from 'react';
import type { Transfer } from '../../../server/app/vocabulary.ts';
import { byteSize } from '../../kit/format/byteSize.ts';
import './transfer.css';

export function TransferMeter({ label, done, size }: Transfer & { label: string }): ReactNode {
  return (
    <span className="transfer">
      <progress aria-label={label} value={done} max={size} />
      {Math.floor((100 * done) / size)}% of {byteSize(size)}
    </span>
  );
}
