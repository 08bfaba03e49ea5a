import {
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import type { Conversation, Identity } from '../../../server/app/vocabulary.ts';
import { indexAfterKey } from '../../kit/browser/arrowKeys.ts';
import { useBack } from '../../kit/browser/useBack.ts';
import { titleOf } from '../../people/names/ConversationName.tsx';
import { keepInWindow } from './keepInWindow.ts';
import { TidyingItems } from './TidyingItems.tsx';
import '../../kit/controls/menu.css';

interface Props {
  me: Identity;
  conversation: Conversation;
  at: { row: HTMLElement; x: number; y: number };
  onProblem: (problem: string) => void;
  onClose: () => void;
}

/** It is dismissed by hand, because the browser would take the end of the press that opened it for a click outside. */
export function RowMenu({ me, conversation, at, onProblem, onClose }: Props): ReactNode {
  const menu = useRef<HTMLDivElement>(null);
  const items = (): HTMLElement[] => [...(menu.current?.querySelectorAll('button') ?? [])];

  useLayoutEffect(() => {
    if (!menu.current) return;
    Object.assign(menu.current.style, { left: `${at.x}px`, top: `${at.y}px` });
    menu.current.showPopover();
    keepInWindow(menu.current);
    menu.current.querySelector('button')?.focus();
  }, [at]);

  const dismiss = useEffectEvent(({ target }: Event) => {
    if (!(target instanceof Node && menu.current?.contains(target))) onClose();
  });
  useEffect(() => {
    const aborter = new AbortController();
    for (const type of ['pointerdown', 'wheel', 'resize'])
      addEventListener(type, (event) => dismiss(event), { signal: aborter.signal });
    return () => aborter.abort();
  }, []);

  useBack(true, close);

  function close(): void {
    at.row.focus();
    onClose();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const index = indexAfterKey(event.key, items().indexOf(event.target as HTMLElement), items().length);
    if (index !== undefined) items()[index]?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') close();
    else return;
    event.preventDefault();
  }

  return (
    <div
      ref={menu}
      popover="manual"
      className="menu"
      role="menu"
      aria-label={`Chat with ${titleOf(conversation, me)}`}
      onKeyDown={onKeyDown}
      onClick={close}
      onContextMenu={(event) => event.preventDefault()}
    >
      <TidyingItems {...{ me, conversation, onProblem }} />
    </div>
  );
}
