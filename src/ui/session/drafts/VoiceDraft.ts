import type { Capture } from '../../../audio/Capture.ts';
import type { FinishedRecording } from '../../../audio/container.ts';
import { Recorder } from '../../../audio/Recorder.ts';
import { randomId, type Bytes } from '../../../crypto/bytes.ts';
import { CountersignError, messageOf } from '../../../error.ts';
import { checkMediaSize } from '../../../messages/limits.ts';
import { quoted } from '../../../messages/visible.ts';
import { Drafts } from '../../../server/app/Drafts.ts';
import type { Route } from '../../../server/app/vocabulary.ts';
import type { Chat } from '../../../server/Chat.ts';
import type { Server } from '../../../server/Server.ts';
import { shortName } from '../../kit/format/shownName.ts';
import { chatOn } from '../live/chatOn.ts';
import { Model } from '../live/Model.ts';
import { notSent } from '../live/notSent.ts';
import { noteActivity } from '../tab/idle.ts';
import { silence } from '../tab/sound.ts';
import { claimTake } from './claimTake.ts';
import { draftQueue, tracked } from './draftQueue.ts';
import type { Typing } from './Typing.ts';
import { unsaved } from './unsaved.ts';

const container = (): Promise<typeof import('../../../audio/container.ts')> =>
  import('../../../audio/container.ts');

const INTERRUPTIONS = {
  limit: 'The recording reached the limit of 60 minutes and has stopped. You can still send it.',
  microphone: 'The microphone stopped. What was recorded is kept.',
};

export interface VoiceState {
  /** `ready` is a recording that can be heard and sent, but no longer continued. */
  phase: 'idle' | 'recording' | 'paused' | 'ready' | 'sending';
  recorder?: Recorder;
  preview?: FinishedRecording & { id: string };
  problem?: string;
}

const IDLE: VoiceState = {
  phase: 'idle',
  recorder: undefined,
  preview: undefined,
  problem: undefined,
};

interface Claim {
  id: string;
  release: Promise<() => void>;
}

/** The voice message being made in one chat. Its audio is saved as it is recorded. */
export class VoiceDraft extends Model<VoiceState> {
  readonly #drafts: Drafts;
  readonly #chat: Chat;
  readonly #typing: Typing;
  #take: Claim | undefined;
  #left = false;

  constructor(server: Server, route: Route, typing: Typing) {
    super(IDLE);
    this.#drafts = new Drafts(server, route);
    this.#chat = chatOn(server, route);
    this.#typing = typing;
  }

  open(): () => void {
    const leaving = new AbortController();
    this.#left = false;
    this.#resume(leaving.signal).catch((error: unknown) => this.update({ problem: messageOf(error) }));
    return () => {
      leaving.abort();
      this.#left = true;
      // A send that is under way ends its take itself.
      if (this.state.phase !== 'sending') void tracked(this.#end({ keep: true }));
    };
  }

  record(capture: Capture): void {
    // An unsent take may have been taken up while the browser was asking for permission.
    if (this.#take) return capture.stop();
    silence.tell();
    const id = randomId();
    const recorder = new Recorder(capture, {
      onPiece: (bytes, index) => this.#save(() => this.#drafts.saveTakePiece(id, index, bytes)),
      onInterrupted: (cause) => this.#onInterrupted(cause),
    });
    this.#begin(id);
    this.update({ ...IDLE, phase: 'recording', recorder });
    container().catch(() => undefined);
  }

  pause(): void {
    const { recorder } = this.state;
    if (!recorder) return;
    this.update({ phase: 'paused' });
    this.#attempt(async () => this.#preview(await recorder.pause()));
  }

  resume(): void {
    silence.tell();
    this.state.recorder?.resume();
    this.update({ phase: 'recording', preview: undefined, problem: undefined });
  }

  /** `otherwise` takes over a file that cannot be a voice message. */
  attach(file: File, otherwise?: () => void): void {
    this.#attempt(async () => {
      checkMediaSize(file.size, quoted(file.name));
      const bytes = new Uint8Array(await file.arrayBuffer());
      const reading = container().then(({ readAudioFile }) => readAudioFile(bytes));
      const recording = await reading.catch((error: unknown) => {
        if (!otherwise) throw error;
        // One that never claimed to be a sound, such as a video, needs no excuse.
        if (file.type.startsWith('audio/')) this.update({ problem: whyPlain(file, error) });
      });
      if (!recording || this.#take || this.#left) return otherwise?.();
      const { id } = this.#begin(randomId());
      this.update({ ...IDLE, phase: 'ready', preview: { ...recording, name: file.name, id } });
      this.#save(() => this.#drafts.saveTakePiece(id, 0, bytes));
      this.#save(() => this.#drafts.saveTakeName(id, file.name));
    });
  }

  send(): void {
    const { phase, recorder, preview } = this.state;
    if (phase === 'sending' || (!recorder && !preview)) return;

    this.update({ phase: 'sending', problem: undefined });
    this.#attempt(async () => {
      try {
        const audio = await recorder?.stop();
        const recording = audio ? await (await container()).finishRecording(audio) : preview;
        if (audio && recording)
          this.update({ recorder: undefined, preview: { ...recording, id: randomId() } });

        const { replyTo } = this.#typing.state.draft;
        await this.#chat.send({ voice: recording, replyTo });
        if (replyTo) this.#typing.set({ replyTo: undefined });
      } catch (cause) {
        this.update({ phase: 'ready' });
        // The next visit finds the take only once it is let go.
        if (this.#left) await this.#end({ keep: true });
        throw new Error(notSent(cause), { cause });
      }
      await this.#end({ keep: false });
    });
  }

  discard(): void {
    this.#attempt(() => this.#end({ keep: false }));
  }

  dismiss(): void {
    this.update({ problem: undefined });
  }

  /** Takes up the draft that an earlier visit or another tab left, once it is free. */
  async #resume(leaving: AbortSignal): Promise<void> {
    const id = await draftQueue(() => this.#drafts.findTake());
    const release = id && (await claimTake(id, leaving).catch(() => undefined));
    if (!release) return;
    const take = await this.#drafts.readTake(id).catch(() => undefined);
    if (!take || this.#take || leaving.aborted) return release();
    this.#take = { id, release: Promise.resolve(release) };
    this.update({ phase: 'ready' });
    await this.#preview(take.bytes, take.name);
  }

  #begin(id: string): Claim {
    return (this.#take = { id, release: claimTake(id) });
  }

  async #end(how: { keep: boolean }): Promise<void> {
    const { recorder } = this.state;
    const take = this.#take;
    this.#take = undefined;
    if (take) unsaved.delete(take.id);
    this.update(IDLE);
    if (take) await this.#close(take, recorder, how);
  }

  /** In the queue, so that it follows the saving of the last piece. */
  async #close(take: Claim, recorder: Recorder | undefined, { keep }: { keep: boolean }): Promise<void> {
    await recorder?.stop();
    await draftQueue(async () => keep || this.#drafts.discardTake(take.id)).finally(await take.release);
  }

  #onInterrupted(cause: keyof typeof INTERRUPTIONS): void {
    const { recorder } = this.state;
    if (!recorder) return;
    this.update({ phase: 'ready', problem: INTERRUPTIONS[cause] });
    this.#attempt(async () => this.#preview(await recorder.stop()));
  }

  async #preview(bytes: Bytes, name?: string): Promise<void> {
    const take = this.#take;
    const { finishRecording, readAudioFile } = await container();
    const recording = await (name === undefined ? finishRecording(bytes) : readAudioFile(bytes));
    const waiting = this.state.phase === 'paused' || this.state.phase === 'ready';
    if (waiting && this.#take === take) this.update({ preview: { ...recording, name, id: randomId() } });
  }

  #save(write: () => Promise<void>): void {
    noteActivity();
    draftQueue(write).catch((error: unknown) => {
      if (this.#take) unsaved.set(this.#take.id, 'recording');
      this.update({ problem: `This recording will be lost if you leave this chat. ${messageOf(error)}` });
    });
  }

  #attempt(work: () => Promise<void>): void {
    tracked(work()).catch((error: unknown) => this.update({ problem: messageOf(error) }));
  }
}

function whyPlain({ name }: File, error: unknown): string {
  const unreadable = error instanceof CountersignError && error.code === 'unreadable-audio';
  const reason = unreadable
    ? 'It is damaged, or not WebM, Ogg, MP3, M4A, AAC, WAV or FLAC.'
    : messageOf(error);
  return `${quoted(shortName(name))} cannot be a voice message, so it is attached as a file. ${reason}`;
}
