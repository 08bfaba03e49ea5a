import { concat, type Bytes } from '../crypto/bytes.ts';
import { MAX_RECORDING_MS } from '../messages/limits.ts';
import { createQueue } from '../queue.ts';
import { loudness } from './loudness.ts';
import { closeMicrophone, openMicrophone } from './microphone.ts';

/** In order of preference. Each is played by the other browsers too. */
const TYPES = ['audio/webm;codecs=opus', 'audio/ogg;codecs=opus', 'audio/mp4'];
const PIECE_MS = 500;

export interface RecorderEvents {
  onPiece: (bytes: Bytes, index: number) => void;
  /** The recording ended by itself. The audio so far is still given by `stop`. */
  onInterrupted: (cause: 'limit' | 'microphone') => void;
}

/** One recording from the microphone. However it ends, the microphone is released. */
export class Recorder {
  readonly #recorder: MediaRecorder;
  readonly #context = new AudioContext();
  readonly #analyser = this.#context.createAnalyser();
  readonly #pieces: Bytes[] = [];
  readonly #inTurn = createQueue();
  readonly #stopped: Promise<unknown>;
  #stopAsked = false;
  #earlierMs = 0;
  #runningSince: number | undefined = performance.now();

  static async start(events: RecorderEvents): Promise<Recorder> {
    const stream = await openMicrophone();
    try {
      return new Recorder(stream, events);
    } catch (error) {
      closeMicrophone(stream);
      throw error;
    }
  }

  private constructor(stream: MediaStream, { onPiece, onInterrupted }: RecorderEvents) {
    const mimeType = TYPES.find((type) => MediaRecorder.isTypeSupported(type));
    this.#recorder = new MediaRecorder(stream, { mimeType, audioBitsPerSecond: 32_000 });
    this.#context.createMediaStreamSource(stream).connect(this.#analyser);
    this.#recorder.addEventListener('dataavailable', ({ data }) => {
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
    this.#stopped = this.#next('stop').then(() => {
      this.#holdClock();
      closeMicrophone(stream);
      void this.#context.close();
      if (!this.#stopAsked) onInterrupted('microphone');
    });
    this.#recorder.start(PIECE_MS);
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
      await this.#next('dataavailable');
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

  #next(event: 'stop' | 'dataavailable'): Promise<unknown> {
    return new Promise((resolve) => this.#recorder.addEventListener(event, resolve, { once: true }));
  }
}
