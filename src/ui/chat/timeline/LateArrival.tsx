import { ArrowUp } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode, type RefObject } from 'react';
import type { VirtualizerHandle } from 'virtua';
import { Button } from '../../kit/controls/Button.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import type { Row } from './rows.ts';
import './late.css';

const LOOK_MS = 300;

interface Props {
  position: number;
  rows: readonly Row[];
  list: RefObject<VirtualizerHandle | null>;
}

/** Leads to a new message that took its place above the screen, until that has been in sight. */
export function LateArrival({ position, rows, list }: Props): ReactNode {
  const { history } = useChat();
  const [missed, setMissed] = useState<boolean>();
  const look = useEffectEvent(() => {
    const index = rows.findIndex(({ item }) => item.position === position);
    setMissed(
      index >= 0 && !!list.current && list.current.getItemOffset(index) < list.current.scrollOffset - 24,
    );
  });
  useEffect(() => {
    if (missed === false) return;
    const timer = setInterval(() => look(), LOOK_MS);
    return () => clearInterval(timer);
  }, [missed]);
  return (
    missed && (
      <Button className="late-arrival" icon={ArrowUp} onClick={() => history.show(position)}>
        New message further up
      </Button>
    )
  );
}
