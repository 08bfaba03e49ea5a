import type { ReactNode } from 'react';
import { Dialog } from './Dialog.tsx';
import { Problem } from './Notice.tsx';

interface Props {
  title: string;
  problem: string | undefined;
  onClose: () => void;
}

/** Stands in for a dialog that cannot be shown. Without a problem there is nothing yet. */
export function ProblemDialog({ title, problem, onClose }: Props): ReactNode {
  return (
    problem && (
      <Dialog title={title} onClose={onClose}>
        <Problem>{problem}</Problem>
      </Dialog>
    )
  );
}
