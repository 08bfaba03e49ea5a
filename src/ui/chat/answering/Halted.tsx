import type { ReactNode } from 'react';
import { Button } from '../../kit/controls/Button.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { OBSTACLES, type Obstacle } from '../../session/chat/obstacle.ts';
import { useStartHere } from './useStartHere.ts';

interface Props {
  obstacle: Obstacle;
  onShowNewest: () => void;
  onClose: () => void;
}

/** Takes the place of the whole request, so that it is seen wherever the person had scrolled to. */
export function Halted({ obstacle, onShowNewest, onClose }: Props): ReactNode {
  const start = useStartHere();
  return (
    <div ref={start} className="review" tabIndex={-1}>
      <Notice tone="caution" role="alert">
        {OBSTACLES[obstacle]} {obstacle !== 'answered' && 'Nothing was signed.'}
      </Notice>
      <div className="actions end">
        <Button onClick={onClose}>Back to the chat</Button>
        {obstacle === 'edited' && (
          <Button tone="primary" onClick={onShowNewest}>
            Read the new version
          </Button>
        )}
      </div>
    </div>
  );
}
