import { X } from 'lucide-react';
import { useId, useLayoutEffect, useRef, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { scrollByKeyboard } from '../browser/scrollByKeyboard.ts';
import { useBack } from '../browser/useBack.ts';
import { IconButton } from './Button.tsx';
import './dialog.css';

interface Props {
  title: ReactNode;
  wide?: boolean;
  /** Work is under way that closing would not stop. */
  busy?: boolean;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is rendered. Focus starts on the child marked `data-autofocus`, if there is one. */
export function Dialog({ title, wide = false, busy = false, onClose, children }: Props): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useBack(true, () => ref.current?.close(), busy);

  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('[data-autofocus]')?.focus();
    // Closing it before it leaves the page is what hands focus back.
    return () => dialog?.close();
  }, []);

  // Outside its opener, so that it inherits no styles and its form is never inside another.
  return createPortal(
    <dialog
      ref={ref}
      className={wide ? 'dialog wide' : 'dialog'}
      aria-labelledby={titleId}
      // React passes these events up from a nested dialog, which the browser does not.
      onClose={({ target, currentTarget }) => target === currentTarget && !currentTarget.open && onClose()}
      // The second half of a double click on its opener lands on the backdrop.
      onMouseDown={({ target, currentTarget, detail }) =>
        target === currentTarget && detail < 2 && !busy && onClose()
      }
      onCancel={(event) => busy && event.preventDefault()}
    >
      <div className="dialog-head">
        <h2 id={titleId}>{title}</h2>
        <IconButton icon={X} label="Close" disabled={busy} onClick={onClose} />
      </div>
      <div ref={scrollByKeyboard} className="dialog-body stack">
        {children}
      </div>
    </dialog>,
    document.body,
  );
}
