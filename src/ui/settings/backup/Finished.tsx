import type { ReactNode } from 'react';
import { Button } from '../../kit/controls/Button.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';

export function Finished({
  text,
  onClose,
  children,
}: {
  text: string;
  onClose: () => void;
  children?: ReactNode;
}): ReactNode {
  return (
    <>
      <Notice tone="good" role="alert">
        {text}
      </Notice>
      {children}
      <Button tone="primary" autoFocus onClick={onClose}>
        Done
      </Button>
    </>
  );
}
