import { Paperclip, SendHorizontal, Stamp } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { rescueFocus } from '../../kit/browser/focus.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { FileButton } from '../../kit/controls/FileButton.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import type { Composing } from '../../session/drafts/useComposing.ts';
import { DraftMode } from './DraftMode.tsx';
import { EmojiButton } from './EmojiButton.tsx';
import { MessageBox } from './MessageBox.tsx';
import { RecordButton } from './RecordButton.tsx';
import { Tray } from './Tray.tsx';
import { RecordingBar } from './voiceBars.tsx';
import './composer.css';

export function Composer({
  composing,
  takesFocus,
}: {
  composing: Composing;
  takesFocus: boolean;
}): ReactNode {
  const { typing, typed, recording, voice, attachments, attached } = composing;
  const { route } = useChat();
  const { text, editing, replyTo, approval } = typed.draft;
  const box = useRef<HTMLTextAreaElement>(null);
  const writing =
    voice.phase === 'idle' || voice.phase === 'starting' || (!!voice.hold && voice.phase === 'recording');
  const problem = voice.problem ?? typed.problem ?? attached.problem;
  const hasContent = text !== '' || attached.files.length > 0;

  useEffect(() => {
    if (!writing || !takesFocus) return;
    // On a touch screen, focus would raise the keyboard over the chat.
    if (matchMedia('(pointer: coarse)').matches) rescueFocus(box.current?.closest<HTMLElement>('.pane'));
    else box.current?.focus();
  }, [writing, takesFocus]);

  const about = editing?.id ?? replyTo;
  useEffect(() => {
    if (about) box.current?.focus();
  }, [about]);

  const andFocus = (act: () => void) => (): void => {
    act();
    box.current?.focus();
  };
  const leaveMode = andFocus(() =>
    typing.set(editing ? { editing: undefined } : replyTo ? { replyTo: undefined } : { approval: undefined }),
  );

  return (
    <div className="composer">
      {problem && (
        <Problem onDismiss={andFocus(composing.dismiss)}>
          <p>{problem}</p>
          {voice.noMicrophone && (
            <FileButton accept="audio/*,.webm,.opus,.m4a" onFile={(file) => recording.attach(file)}>
              Choose an audio file instead
            </FileButton>
          )}
        </Problem>
      )}
      <DraftMode draft={typed.draft} onLeave={leaveMode} />
      <Tray attachments={attachments} state={attached} />
      {writing ? (
        <div className="composer-row">
          {!editing && (
            <FileButton
              className="round"
              tone="quiet"
              icon={Paperclip}
              aria-label="Attach file"
              title="Attach file"
              onFiles={composing.attach}
            />
          )}
          <MessageBox
            ref={box}
            text={editing?.text ?? text}
            placeholder={attached.files.length > 0 ? 'Add a caption' : 'Message'}
            onType={(next) => typing.type(next)}
            onSend={composing.send}
            onEscape={leaveMode}
            onFiles={composing.attach}
          />
          <EmojiButton box={box} />
          {!editing && route.from.id !== route.to.id && (
            <IconButton
              icon={Stamp}
              label="Ask for approval"
              aria-pressed={!!approval}
              onClick={andFocus(() => typing.set({ approval: approval ? undefined : true }))}
            />
          )}
          {!editing && !approval && <RecordButton composing={composing} spare={hasContent} />}
          <IconButton
            icon={SendHorizontal}
            label="Send"
            tone="primary"
            disabled={!composing.canSend}
            onClick={andFocus(composing.send)}
          />
        </div>
      ) : (
        <div className="composer-row recording-bar" role="group" aria-label="Voice draft">
          {voice.draft && <RecordingBar draft={voice.draft} state={voice} />}
        </div>
      )}
    </div>
  );
}
