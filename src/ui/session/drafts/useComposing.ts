import type { Route } from '../../../server/app/vocabulary.ts';
import { useModel } from '../live/Model.ts';
import { useServer } from '../live/useServer.ts';
import { Attachments, type AttachmentsState } from './Attachments.ts';
import { LazyVoiceDraft, type LazyVoiceState } from './LazyVoiceDraft.ts';
import { mayBeSound } from './soundFiles.ts';
import { Typing, type TypingState } from './Typing.ts';

export interface Composing {
  typing: Typing;
  typed: TypingState;
  recording: LazyVoiceDraft;
  voice: LazyVoiceState;
  attachments: Attachments;
  attached: AttachmentsState;
  canSend: boolean;
  attach: (files: File[]) => void;
  send: () => void;
  dismiss: () => void;
}

/** A chat's three kinds of draft, and the rules for how they go together. */
export function useComposing(route: Route): Composing {
  const server = useServer();
  const [typing, typed] = useModel(() => Typing.of(server, route));
  const [recording, voice] = useModel(() => new LazyVoiceDraft(server, route, typing));
  const [attachments, attached] = useModel(() => Attachments.of(server, route));
  const { text, editing, approval } = typed.draft;
  const canSend = editing
    ? editing.text.trim() !== ''
    : !attached.work && (text.trim() !== '' || attached.files.length > 0);

  function attach(files: File[]): void {
    const [only, another] = files;
    const alone =
      !another && text === '' && !approval && attached.files.length === 0 && voice.phase === 'idle';
    // A sound file on its own is sent as a voice message, so that it plays in the chat.
    if (only && mayBeSound(only) && alone) recording.attach(only, () => attachments.add(files));
    else attachments.add(files);
  }

  async function send(): Promise<void> {
    const [first, ...rest] = editing ? [] : attached.files;
    const sent = await typing.send(first && ((fields) => attachments.send(first, fields)));
    if (sent && !(await attachments.sendAll(rest, { approval }))) typing.set({ approval });
  }

  function dismiss(): void {
    for (const draft of [typing, recording, attachments]) draft.dismiss();
  }

  return {
    typing,
    typed,
    recording,
    voice,
    attachments,
    attached,
    canSend,
    attach,
    dismiss,
    send() {
      if (!canSend) return;
      dismiss();
      void send();
    },
  };
}
