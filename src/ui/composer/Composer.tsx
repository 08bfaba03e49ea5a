import './composer.css';
import { Mic, Paperclip, SendHorizontal, X } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import type { Party } from '../../messages/statement.ts';
import { useCore } from '../app/core.ts';
import { rescueFocus } from '../app/focus.ts';
import { useModel } from '../app/Model.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { Notice } from '../controls/Notice.tsx';
import { MessageBox } from './MessageBox.tsx';
import { RecordingBar } from './RecordingBar.tsx';
import { TextDraft } from './TextDraft.ts';
import { VoiceDraft } from './VoiceDraft.ts';

export function Composer({
  me,
  peer,
  takesFocus,
}: {
  me: Party;
  peer: Party;
  takesFocus: boolean;
}): ReactNode {
  const core = useCore();
  const [textDraft, typed] = useModel(() => new TextDraft(core, { from: me, to: peer }));
  const [voiceDraft, voice] = useModel(() => new VoiceDraft(core, { from: me, to: peer }));
  const box = useRef<HTMLTextAreaElement>(null);
  const picker = useRef<HTMLInputElement>(null);
  const typing = voice.phase === 'idle' || voice.phase === 'starting';
  const problem = voice.problem ?? typed.problem;

  useEffect(() => {
    // On a touch screen, focus would raise the keyboard over the chat.
    if (!typing || !takesFocus) return;
    if (matchMedia('(pointer: coarse)').matches) rescueFocus(box.current?.closest<HTMLElement>('.pane'));
    else box.current?.focus();
  }, [typing, takesFocus]);

  function send(): void {
    voiceDraft.dismiss();
    void textDraft.send();
    box.current?.focus();
  }

  function dismiss(): void {
    voiceDraft.dismiss();
    textDraft.dismiss();
    box.current?.focus();
  }

  return (
    <div className="composer">
      {problem && (
        <Notice tone="danger" role="alert" action={<IconButton icon={X} label="Dismiss" onClick={dismiss} />}>
          <p>{problem}</p>
          {voice.noMicrophone && (
            <Button onClick={() => picker.current?.click()}>Choose an audio file instead</Button>
          )}
        </Notice>
      )}
      {typing ? (
        <div className="composer-row">
          <IconButton icon={Paperclip} label="Attach file" onClick={() => picker.current?.click()} />
          <MessageBox ref={box} text={typed.text} onType={(text) => textDraft.type(text)} onSend={send} />
          <IconButton
            icon={Mic}
            label="Record voice message"
            aria-disabled={voice.phase === 'starting'}
            onClick={() => voiceDraft.record()}
          />
          <IconButton
            icon={SendHorizontal}
            label="Send"
            tone="primary"
            disabled={typed.text.trim() === ''}
            onClick={send}
          />
        </div>
      ) : (
        <RecordingBar draft={voiceDraft} state={voice} />
      )}
      <input
        ref={picker}
        type="file"
        accept="audio/*,.webm,.opus,.m4a"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) voiceDraft.attach(file);
          target.value = '';
        }}
      />
    </div>
  );
}
