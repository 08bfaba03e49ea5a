import type { ReactNode } from 'react';
import { Notice } from '../controls/Notice.tsx';
import { LeftOutNotice } from './LeftOutNotice.tsx';
import type { Saving } from './useSaving.ts';

const SAVED = {
  proof:
    'The proof is in your downloads. Whoever checks it also needs the signers’ fingerprints, from the signers themselves.',
  transcript: 'The transcript is in your downloads. It is for reading and printing, and is not the proof.',
};

export function SavedNotice({ saved, leftOut }: Pick<Saving, 'saved' | 'leftOut'>): ReactNode {
  return (
    <div className="stack tight" role="status">
      {saved && <Notice tone="good">{SAVED[saved]}</Notice>}
      {saved && <LeftOutNotice leftOut={leftOut} />}
    </div>
  );
}
