import type { ReactNode } from 'react';
import { CautionMark } from '../../kit/controls/CautionMark.tsx';

export function DisputedMark(): ReactNode {
  return <CautionMark>Disputed</CautionMark>;
}
