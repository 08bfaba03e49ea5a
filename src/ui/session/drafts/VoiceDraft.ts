import type { FinishedRecording } from '../../../audio/container.ts';
import { Recorder } from '../../../audio/Recorder.ts';
import { randomId, type Bytes } from '../../../crypto/bytes.ts';
import { messageOf } from '../../../error.ts';
import { checkMediaSize } from '../../../messages/limits.ts';
import { quoted } from '../../../messages/visible.ts';
import { Drafts } from '../../../server/app/Drafts.ts';
import type { Route } from '../../../server/app/vocabulary.ts';
import type { Chat } from '../../../server/Chat.ts';
import type { Server } from '../../../server/Server.ts';
import { chatOn } from '../live/chatOn.ts';
import { Model } from '../live/Model.ts';
import { notSent } from '../live/notSent.ts';
import { noteActivity } from '../tab/idle.ts';
import { player } from '../tab/player.ts';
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
  phase: 'idle' | 'starting' | 'recording' | 'paused' | 'ready' | 'sending';
  recorder?: Recorder;
  preview?: FinishedRecording & { id: string };
  problem?: string;
  /** The problem is that there is no microphone to be had. */
  noMicrophone?: boolean;
}

const IDLE: VoiceState = {
  phase: 'idle',
  recorder: undefined,
  preview: undefined,
  problem: undefined,
  noMicrophone: false,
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

  record(): void {
    if (this.state.phase !== 'idle') return;
    const take = this.#begin();
    player.pause();
    this.update({ ...IDLE, phase: 'starting' });
    Recorder.start({
      onPiece: (bytes, index) => this.#save(() => this.#drafts.saveTakePiece(take.id, index, bytes)),
      onInterrupted: (cause) => this.#onInterrupted(cause),
    }).then(
      async (recorder) => {
        // The chat may have been left while the browser was asking for permission.
        if (this.#take !== take) return this.#close(take, recorder, { keep: false });
        this.update({ phase: 'recording', recorder });
        await container().catch(() => undefined);
      },
      async (error: unknown) => {
        if (this.#take !== take) return;
        await this.#end({ keep: true });
        this.update({ problem: messageOf(error), noMicrophone: true });
      },
    );
  }

  pause(): void {
    const { recorder } = this.state;
    if (!recorder) return;
    this.update({ phase: 'paused' });
    this.#attempt(async () => this.#preview(await recorder.pause()));
  }

  resume(): void {
    player.pause();
    this.state.recorder?.resume();
    this.update({ phase: 'recording', preview: undefined, problem: undefined });
  }

  /** `otherwise` takes over a file that cannot be a voice message. Without it, the reason is shown. */
  attach(file: File, otherwise?: () => void): void {
    this.#attempt(async () => {
      checkMediaSize(file.size, quoted(file.name));
      const bytes = new Uint8Array(await file.arrayBuffer());
      const reading = container().then(({ readAudioFile }) => readAudioFile(bytes));
      const recording = await (otherwise ? reading.catch(() => undefined) : reading);
      if (!recording || this.#take || this.#left) return otherwise?.();
      const { id } = this.#begin();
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
    this.update({ problem: undefined, noMicrophone: false });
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

  #begin(): Claim {
    const id = randomId();
    return (this.#take = { id, release: claimTake(id) });
  }

  async #end(how: { keep: boolean }): Promise<void> {
    const { recorder, preview } = this.state;
    const take = this.#take;
    this.#take = undefined;
    if (take) unsaved.delete(take.id);
    if (preview) player.pause(preview.id);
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
    tracked(work()).catch((error: unknown) =>
      this.update({ problem: messageOf(error), noMicrophone: false }),
    );
  }
}
