import { Smile } from 'lucide-react';
import { useState, type ReactNode, type RefObject } from 'react';
import { flushSync } from 'react-dom';
import { typeInto } from '../../kit/browser/typeInto.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { onDemand } from '../../kit/controls/onDemand.tsx';

const EmojiDialog = onDemand(async () => (await import('../emoji/EmojiDialog.tsx')).EmojiDialog);

export function EmojiButton({ box }: { box: RefObject<HTMLTextAreaElement | null> }): ReactNode {
  const [open, setOpen] = useState(false);

  function insert(emoji: string): void {
    // Nothing behind a dialog can take the focus.
    flushSync(() => setOpen(false));
    if (box.current) typeInto(box.current, emoji);
  }

  return (
    <>
      <IconButton icon={Smile} label="Insert emoji" aria-haspopup="dialog" onClick={() => setOpen(true)} />
      {open && <EmojiDialog title="Emoji" onPick={insert} onClose={() => setOpen(false)} />}
    </>
  );
}
