import type { ClipboardEvent, KeyboardEvent, ReactNode, RefObject } from 'react';
import { useEnterSends } from '../../kit/browser/enterKey.ts';
import { isComposing } from '../../kit/browser/isComposing.ts';
import { onDemandExtra } from '../../kit/controls/onDemand.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';

const MentionList = onDemandExtra(async () => (await import('./MentionList.tsx')).MentionList);

interface Props {
  ref: RefObject<HTMLTextAreaElement | null>;
  text: string;
  onType: (text: string) => void;
  placeholder: string;
  onSend: () => void;
  onEscape: () => void;
  onFiles: (files: File[]) => void;
}

export function MessageBox({ ref, text, placeholder, onType, onSend, onEscape, onFiles }: Props): ReactNode {
  const { group } = useChat().conversation;
  const enterSends = useEnterSends();

  function onKeyDown(event: KeyboardEvent): void {
    if (isComposing(event.nativeEvent)) return;
    if (event.key === 'Escape') onEscape();
    const sends = event.ctrlKey || event.metaKey || (enterSends && !event.shiftKey);
    if (event.key !== 'Enter' || !sends) return;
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
        enterKeyHint={enterSends ? 'send' : 'enter'}
        value={text}
        onChange={({ target }) => onType(target.value)}
        onKeyDown={onKeyDown}
        onPaste={onPaste}
      />
      {group && /[@＠]/.test(text) && <MentionList box={ref} text={text} members={group.members} />}
    </div>
  );
}
