import type { ReactNode } from 'react';
import { Notice } from '../../kit/controls/Notice.tsx';
import type { Saving } from '../../session/evidence/useSaving.ts';
import { LeftOutNotice } from './LeftOutNotice.tsx';

const SAVED = {
  proof:
    'The proof is in your downloads. Whoever checks it also needs the signers’ fingerprints, from the signers themselves.',
  transcript: 'The transcript is in your downloads. It is for reading and printing, and is not the proof.',
};

export function SavedNotice({
  saved,
  leftOut,
  unwitnessed,
}: Pick<Saving, 'saved' | 'leftOut' | 'unwitnessed'>): ReactNode {
  return (
    <div className="stack tight" role="status">
      {saved && <Notice tone="good">{SAVED[saved]}</Notice>}
      {unwitnessed && (
        <Notice tone="info">
          The witness gave no timestamp just now, so the newest messages have only their senders’ times. The
          proof holds without one. Export again later to add it.
        </Notice>
      )}
      {saved && <LeftOutNotice leftOut={leftOut} />}
    </div>
  );
}
