import { concat, type Bytes } from '../crypto/bytes.ts';
import { MAX_RECORDING_MS } from '../messages/limits.ts';
import { createQueue } from '../queue.ts';
import { PIECE_MS, type Capture } from './Capture.ts';
import { loudness } from './loudness.ts';

export interface RecorderEvents {
  onPiece: (bytes: Bytes, index: number) => void;
  /** The recording ended by itself. The audio so far is still given by `stop`. */
  onInterrupted: (cause: 'limit' | 'microphone') => void;
}

/** One recording from the microphone, taken over from the capture that began it. */
export class Recorder {
  readonly #recorder: MediaRecorder;
  readonly #context = new AudioContext();
  readonly #analyser = this.#context.createAnalyser();
  readonly #pieces: Bytes[] = [];
  readonly #inTurn = createQueue();
  readonly #stopped: Promise<unknown>;
  #stopAsked = false;
  #earlierMs = 0;
  #runningSince: number | undefined;

  constructor(capture: Capture, { onPiece, onInterrupted }: RecorderEvents) {
    this.#recorder = capture.recorder;
    this.#runningSince = capture.began;
    this.#context.createMediaStreamSource(capture.recorder.stream).connect(this.#analyser);
    this.#stopped = capture.stopped.then(() => {
      this.#holdClock();
      void this.#context.close();
      if (!this.#stopAsked) onInterrupted('microphone');
    });
    capture.handTo((data) => {
      void this.#inTurn(async () => {
        const bytes = new Uint8Array(await data.arrayBuffer());
        if (bytes.length > 0) onPiece(bytes, this.#pieces.push(bytes) - 1);
      });
      // Stopping takes a moment, and the result must still be within the limit.
      if (!this.#stopAsked && this.elapsed() >= MAX_RECORDING_MS - 4 * PIECE_MS) {
        void this.stop();
        onInterrupted('limit');
      }
    });
  }

  /** Milliseconds recorded, without the pauses. */
  elapsed(): number {
    return this.#earlierMs + (this.#runningSince === undefined ? 0 : performance.now() - this.#runningSince);
  }

  level(): number {
    const samples = new Float32Array(this.#analyser.fftSize);
    this.#analyser.getFloatTimeDomainData(samples);
    return loudness(samples);
  }

  /** Gives the audio so far. */
  async pause(): Promise<Bytes> {
    if (this.#recorder.state === 'recording') {
      this.#holdClock();
      this.#recorder.pause();
      this.#recorder.requestData();
      await new Promise((resolve) =>
        this.#recorder.addEventListener('dataavailable', resolve, { once: true }),
      );
    }
    return this.#audio();
  }

  resume(): void {
    if (this.#recorder.state !== 'paused') return;
    this.#recorder.resume();
    this.#runningSince = performance.now();
  }

  /** Gives all of the audio. It may be called again. */
  async stop(): Promise<Bytes> {
    this.#stopAsked = true;
    if (this.#recorder.state !== 'inactive') this.#recorder.stop();
    await this.#stopped;
    return this.#audio();
  }

  #audio(): Promise<Bytes> {
    return this.#inTurn(() => Promise.resolve(concat(this.#pieces)));
  }

  #holdClock(): void {
    this.#earlierMs = this.elapsed();
    this.#runningSince = undefined;
  }
}
