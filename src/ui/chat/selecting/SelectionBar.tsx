import { Copy, Eraser, FileDown, Forward, X } from 'lucide-react';
import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { useBack } from '../../kit/browser/useBack.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { counted } from '../../kit/format/counted.ts';
import { useChat } from '../../session/chat/ChatContext.ts';
import { signedOrder } from '../../session/chat/signedOrder.ts';
import { useReread } from '../../session/chat/useReread.ts';
import { copiedText } from './copiedText.ts';
import { SelectionDialog, type Deed } from './SelectionDialog.tsx';
import { sift, whyNotCopied } from './skipping.ts';
import './selecting.css';

interface Props {
  picked: readonly ThreadedEntry[];
  onClose: () => void;
}

/** In place of a chat's header, while messages are being selected. */
export function SelectionBar({ picked, onClose }: Props): ReactNode {
  const { me, history } = useChat();
  const current = useReread(picked);
  const bar = useRef<HTMLDivElement>(null);
  const [deed, setDeed] = useState<Deed>();
  const [outcome, setOutcome] = useState<{ of: Props['picked']; text: string }>();
  useBack(true, onClose);

  /** As they stand on the screen, if all are on loaded pages. */
  function inOrder(): ThreadedEntry[] {
    const shown = signedOrder(history.state.items, history.state.unshown).items.map(
      ({ position }) => position,
    );
    const loaded = current.every(({ position }) => shown.includes(position));
    const place = ({ position }: ThreadedEntry): number => (loaded ? shown.indexOf(position) : position);
    return current.toSorted((a, b) => place(a) - place(b));
  }

  function copy(): void {
    const { kept, skipped = '' } = sift(inOrder(), whyNotCopied);
    const tell = (text: string): void => setOutcome({ of: picked, text: text.trim() });
    if (kept.length === 0) return tell(`Nothing to copy. ${skipped}`);
    navigator.clipboard.writeText(copiedText(kept)).then(
      () => tell(`Copied ${counted(kept.length, 'message')}. ${skipped}`),
      () => tell('The browser refused to copy.'),
    );
  }

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const target = event.target as Element;
    const elsewhere = target !== document.body && !bar.current?.closest('.pane')?.contains(target);
    if (deed || elsewhere || target.closest('textarea, [popover]')) return;
    if (event.key === 'Escape') onClose();
    if (event.key !== 'c' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    copy();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);

  // Whatever has the focus goes with the selection.
  useLayoutEffect(() => {
    const pane = bar.current?.closest('.pane');
    return () =>
      queueMicrotask(() => {
        if (document.activeElement === document.body)
          pane?.querySelector<HTMLElement>('[data-row][tabindex="0"]')?.focus({ preventScroll: true });
      });
  }, []);

  const none = current.length === 0;
  return (
    <div ref={bar} className="selection-bar" role="group" aria-label="Selected messages">
      <IconButton icon={X} label="Cancel selection" onClick={onClose} />
      <h2 className="truncate">
        <span role="status">{current.length} selected</span>
      </h2>
      <IconButton icon={Copy} label="Copy" disabled={none} onClick={copy} />
      {me.key && (
        <IconButton
          icon={Forward}
          label="Forward with proof"
          disabled={none}
          onClick={() => setDeed('forward')}
        />
      )}
      <IconButton icon={FileDown} label="Export" disabled={none} onClick={() => setDeed('export')} />
      <IconButton
        icon={Eraser}
        label="Erase from this device"
        disabled={none}
        onClick={() => setDeed('erase')}
      />
      <p className="selection-outcome" role="status">
        {outcome?.of === picked && <span>{outcome.text}</span>}
      </p>
      {deed && (
        <SelectionDialog
          deed={deed}
          entries={inOrder()}
          onDone={onClose}
          onClose={() => setDeed(undefined)}
        />
      )}
    </div>
  );
}
