import { isBytes, randomBytes, toBytes } from '../crypto/bytes.ts';
import { CountersignError } from '../error.ts';
import { Message } from './Message.ts';

/** Audio with its description, all of which is signed. */
export interface Recording {
  bytes: Uint8Array;
  /** A media type such as `audio/webm;codecs=opus`. */
  type?: string;
  /** Milliseconds. */
  duration?: number;
  /** Up to 256 loudness values from 0 to 255. */
  waveform?: readonly number[];
  /** The file's name, if it came from one. */
  name?: string;
}

const PRINTED_BYTES = 5;

/** A message of type `voice`. */
export class VoiceMessage extends Message {
  /** @internal */
  readonly recording: Readonly<Recording>;

  /** With no recording, the voice is five random bytes. */
  constructor(
    sender: string,
    receiver: string,
    recording: Recording | Uint8Array = randomBytes(PRINTED_BYTES),
  ) {
    super('voice', sender, receiver);
    const given =
      'bytes' in Object(recording) ? (recording as Recording) : { bytes: recording as Uint8Array };
    if (typeof given.bytes !== 'string' && !isBytes(given.bytes))
      throw new CountersignError('invalid-argument', '`recording` must be bytes, or have them as `bytes`.');
    this.recording = { ...given, bytes: toBytes(given.bytes).slice() };
  }

  /** A copy of the audio. */
  getVoice(): Uint8Array {
    return this.recording.bytes.slice();
  }

  /** @internal */
  protected override contentLines(): string[] {
    const { bytes } = this.recording;
    const size = bytes.length === PRINTED_BYTES ? '' : ` (${bytes.length} bytes)`;
    return [`voice: ${bytes.subarray(0, PRINTED_BYTES).join(' ')}${size}`];
  }
}
