import { closeMicrophone, openMicrophone } from './microphone.ts';

/** In order of preference. Each is played by the other browsers too. */
const TYPES = ['audio/webm;codecs=opus', 'audio/ogg;codecs=opus', 'audio/mp4'];
export const PIECE_MS = 500;

/**
 * The least that takes sound from the microphone, so that no word is missed while the code of a `Recorder` loads.
 * However it ends, the microphone is released.
 */
export class Capture {
  readonly recorder: MediaRecorder;
  readonly began = performance.now();
  readonly stopped: Promise<void>;
  readonly #early: Blob[] = [];
  #onPiece: (piece: Blob) => unknown = (piece) => this.#early.push(piece);

  /** The signal stops it, also while the browser is still asking for permission. */
  static async start(signal: AbortSignal): Promise<Capture> {
    const stream = await openMicrophone();
    try {
      signal.throwIfAborted();
      return new Capture(stream, signal);
    } catch (error) {
      closeMicrophone(stream);
      throw error;
    }
  }

  private constructor(stream: MediaStream, signal: AbortSignal) {
    const mimeType = TYPES.find((type) => MediaRecorder.isTypeSupported(type));
    this.recorder = new MediaRecorder(stream, { mimeType, audioBitsPerSecond: 32_000 });
    this.recorder.addEventListener('dataavailable', ({ data }) => this.#onPiece(data));
    this.stopped = new Promise((resolve) => this.recorder.addEventListener('stop', resolve)).then(() => {
      signal.removeEventListener('abort', this.stop);
      closeMicrophone(stream);
    });
    signal.addEventListener('abort', this.stop);
    this.recorder.start(PIECE_MS);
  }

  /** Gives the pieces so far, and then each as it comes. */
  handTo(onPiece: (piece: Blob) => void): void {
    this.#onPiece = onPiece;
    for (const piece of this.#early.splice(0)) onPiece(piece);
  }

  readonly stop = (): void => {
    if (this.recorder.state !== 'inactive') this.recorder.stop();
  };
}
