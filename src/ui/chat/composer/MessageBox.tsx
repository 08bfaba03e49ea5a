import type { ClipboardEvent, KeyboardEvent, ReactNode, Ref } from 'react';

/** Safari ends a composition before the key press that confirms it, and marks that press only by this code. */
const COMPOSING_KEY_CODE = 229;

interface Props {
  ref: Ref<HTMLTextAreaElement>;
  text: string;
  onType: (text: string) => void;
  placeholder: string;
  onSend: () => void;
  onEscape: () => void;
  onFiles: (files: File[]) => void;
}

export function MessageBox({ ref, text, placeholder, onType, onSend, onEscape, onFiles }: Props): ReactNode {
  function onKeyDown(event: KeyboardEvent): void {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else tells of Safari's confirming Enter
    const composing = event.nativeEvent.isComposing || event.keyCode === COMPOSING_KEY_CODE;
    // A phone's keyboard has no Shift+Enter, so there Enter makes a new line.
    const newLine =
      event.shiftKey || (matchMedia('(pointer: coarse)').matches && !event.ctrlKey && !event.metaKey);
    if (event.key === 'Escape' && !composing) onEscape();
    if (event.key !== 'Enter' || composing || newLine) return;
    event.preventDefault();
    onSend();
  }

  function onPaste(event: ClipboardEvent): void {
    const { files, types } = event.clipboardData;
    // Office programs put a picture of copied text beside the text itself.
    if (files.length === 0 || (types.includes('text/plain') && types.includes('text/html'))) return;
    event.preventDefault();
    onFiles(Array.from(files));
  }

  return (
    // The copy of the text is invisible, and only gives the box its height.
    <div className="message-box" data-text={text.slice(0, 2000)}>
      <textarea
        ref={ref}
        aria-label="Message"
        placeholder={placeholder}
        dir="auto"
        rows={1}
        value={text}
        onChange={({ target }) => onType(target.value)}
        onKeyDown={onKeyDown}
        onPaste={onPaste}
      />
    </div>
  );
}
