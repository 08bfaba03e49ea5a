import type { FinishedRecording } from '../../audio/container.ts';
import { Recorder } from '../../audio/Recorder.ts';
import { randomId, type Bytes } from '../../crypto/bytes.ts';
import { messageOf } from '../../error.ts';
import { checkMediaSize } from '../../messages/limits.ts';
import type { Party } from '../../messages/statement.ts';
import { VoiceMessage } from '../../messages/VoiceMessage.ts';
import type { Core } from '../../server/Core.ts';
import { discardTake, readTake, saveTakePiece, type DraftPlace } from '../../server/drafts.ts';
import { Model } from '../app/Model.ts';
import { player } from '../voice/player.ts';
import { deliver } from './deliver.ts';
import { draftQueue } from './draftQueue.ts';

const container = (): Promise<typeof import('../../audio/container.ts')> =>
  import('../../audio/container.ts');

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

/** The voice message being made in one chat. Its audio is saved as it is recorded. */
export class VoiceDraft extends Model<VoiceState> {
  readonly #core: Core;
  readonly #me: Party;
  readonly #peer: Party;
  readonly #place: DraftPlace;
  #take: string | undefined;

  constructor(core: Core, me: Party, peer: Party) {
    super(IDLE);
    this.#core = core;
    this.#me = me;
    this.#peer = peer;
    this.#place = { from: me.id, to: peer.id };
  }

  open(): () => void {
    this.#attempt(async () => {
      const take = await draftQueue(() => readTake(this.#core, this.#place));
      if (!take || this.#take) return;
      this.#take = take.id;
      this.update({ phase: 'ready' });
      await this.#preview(take.bytes);
    });
    return () => {
      const { recorder } = this.state;
      this.#reset();
      // In the queue, so that the last piece is saved before anyone reads the draft again.
      if (recorder) {
        const stopped = recorder.stop();
        void draftQueue(() => stopped);
      }
    };
  }

  record(): void {
    if (this.state.phase !== 'idle') return;
    const take = (this.#take = randomId());
    player.pause();
    this.update({ ...IDLE, phase: 'starting' });
    Recorder.start({
      onPiece: (bytes, index) => this.#savePiece(take, index, bytes),
      onInterrupted: (cause) => this.#onInterrupted(cause),
    }).then(
      async (recorder) => {
        // The chat may have been left while the browser was asking for permission.
        if (this.#take !== take) return this.#forget(take, recorder);
        this.update({ phase: 'recording', recorder });
        await container().catch(() => undefined);
      },
      (error: unknown) => {
        if (this.#take === take) this.update({ ...IDLE, problem: messageOf(error), noMicrophone: true });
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

  attach(file: File): void {
    this.#attempt(async () => {
      checkMediaSize(file.size);
      const recording = await (await container()).readAudioFile(new Uint8Array(await file.arrayBuffer()));
      this.update({ ...IDLE, phase: 'ready', preview: { ...recording, name: file.name, id: randomId() } });
    });
  }

  send(): void {
    const { phase, recorder, preview } = this.state;
    const take = this.#take;
    if (phase === 'sending' || (!recorder && !preview)) return;
    this.update({ phase: 'sending', problem: undefined });
    this.#attempt(async () => {
      try {
        const recording = recorder
          ? await (await container()).finishRecording(await recorder.stop())
          : preview;
        if (recorder && recording)
          this.update({ recorder: undefined, preview: { ...recording, id: randomId() } });
        await deliver(this.#core, new VoiceMessage(this.#me.name, this.#peer.name, recording));
      } catch (cause) {
        void recorder?.stop();
        this.update({ phase: 'ready' });
        throw new Error(`Not sent. ${messageOf(cause)}`, { cause });
      }
      this.#reset();
      await this.#forget(take);
    });
  }

  discard(): void {
    const { recorder } = this.state;
    const take = this.#take;
    this.#reset();
    this.#attempt(() => this.#forget(take, recorder));
  }

  dismiss(): void {
    this.update({ problem: undefined, noMicrophone: false });
  }

  #onInterrupted(cause: keyof typeof INTERRUPTIONS): void {
    const { recorder } = this.state;
    if (!recorder) return;
    this.update({ phase: 'ready', problem: INTERRUPTIONS[cause] });
    this.#attempt(async () => this.#preview(await recorder.stop()));
  }

  async #preview(bytes: Bytes): Promise<void> {
    const take = this.#take;
    const recording = await (await container()).finishRecording(bytes);
    const waiting = this.state.phase === 'paused' || this.state.phase === 'ready';
    if (waiting && this.#take === take) this.update({ preview: { ...recording, id: randomId() } });
  }

  #savePiece(take: string, index: number, bytes: Bytes): void {
    draftQueue(() => saveTakePiece(this.#core, this.#place, take, index, bytes)).catch((error: unknown) => {
      this.update({ problem: `This recording will not survive a reload. ${messageOf(error)}` });
    });
  }

  async #forget(take: string | undefined, recorder?: Recorder): Promise<void> {
    await recorder?.stop();
    if (take) await draftQueue(() => discardTake(this.#core, this.#place, take));
  }

  #reset(): void {
    if (this.state.preview) player.pause(this.state.preview.id);
    this.#take = undefined;
    this.update(IDLE);
  }

  #attempt(work: () => Promise<void>): void {
    work().catch((error: unknown) => this.update({ problem: messageOf(error), noMicrophone: false }));
  }
}
