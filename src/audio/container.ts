import {
  ADTS,
  BufferSource,
  BufferTarget,
  EncodedAudioPacketSource,
  EncodedPacketSink,
  FLAC,
  Input,
  MATROSKA,
  MP3,
  MP4,
  Mp4OutputFormat,
  OGG,
  OggOutputFormat,
  Output,
  WAVE,
  WEBM,
  WebMOutputFormat,
  type InputAudioTrack,
  type InputFormat,
  type OutputFormat,
} from 'mediabunny';
import { CountersignError } from '../error.ts';
import { checkDuration } from '../messages/limits.ts';
import type { Recording } from '../messages/VoiceMessage.ts';
import { waveformOf } from './waveform.ts';

export type FinishedRecording = Recording & Required<Pick<Recording, 'type' | 'duration' | 'waveform'>>;

const TYPES = new Map<InputFormat, string>([
  [WEBM, 'audio/webm'],
  [MATROSKA, 'audio/x-matroska'],
  [OGG, 'audio/ogg'],
  [MP4, 'audio/mp4'],
  [WAVE, 'audio/wav'],
  [FLAC, 'audio/flac'],
  [MP3, 'audio/mpeg'],
  [ADTS, 'audio/aac'],
]);

/** A recorder streams its container and so cannot state the length in it. This writes it anew, with one. */
export function finishRecording(bytes: Uint8Array): Promise<FinishedRecording> {
  return orUnreadable('The recording holds no sound yet. Record for a moment longer.', async () => {
    return describe(await remux(await open(bytes)));
  });
}

/** The kind is found from the content. The bytes stay as they are, unless it is a WebM that lacks its length. */
export function readAudioFile(bytes: Uint8Array): Promise<FinishedRecording> {
  return orUnreadable(
    'This is not an audio file. WebM, Ogg, MP3, M4A, AAC, WAV and FLAC can be sent.',
    async () => {
      const audio = await openSound(bytes);
      const endless = audio.format === WEBM && (await audio.input.getDurationFromMetadata()) === null;
      return describe(endless ? await remux(audio) : bytes);
    },
  );
}

/** Throws unless it holds sound, and no video. */
export async function soundType(bytes: Uint8Array): Promise<string> {
  return TYPES.get((await openSound(bytes)).format) ?? 'application/octet-stream';
}

interface Audio {
  input: Input;
  format: InputFormat;
  track: InputAudioTrack;
}

async function open(bytes: Uint8Array): Promise<Audio> {
  const input = new Input({ source: new BufferSource(bytes), formats: [...TYPES.keys()] });
  const track = await input.getPrimaryAudioTrack();
  if (!track) throw new Error('It has no audio track');
  return { input, format: await input.getFormat(), track };
}

async function openSound(bytes: Uint8Array): Promise<Audio> {
  const audio = await open(bytes);
  if (await audio.input.getPrimaryVideoTrack()) throw new Error('It holds video');
  return audio;
}

async function remux({ format, track }: Audio): Promise<Uint8Array> {
  const [codec, decoderConfig] = await Promise.all([track.getCodec(), track.getDecoderConfig()]);
  if (!codec || !decoderConfig) throw new Error('Its codec is unknown');
  const output = new Output({ format: writerFor(format), target: new BufferTarget() });
  const source = new EncodedAudioPacketSource(codec);
  output.addAudioTrack(source);
  await output.start();
  let start: number | undefined;
  for await (const packet of new EncodedPacketSink(track).packets()) {
    start ??= packet.timestamp;
    await source.add(packet.clone({ timestamp: packet.timestamp - start }), { decoderConfig });
  }
  await output.finalize();
  return new Uint8Array(output.target.buffer ?? new ArrayBuffer(0));
}

function writerFor(format: InputFormat): OutputFormat {
  if (format === OGG) return new OggOutputFormat();
  return format === MP4 ? new Mp4OutputFormat({ fastStart: 'in-memory' }) : new WebMOutputFormat();
}

async function describe(bytes: Uint8Array): Promise<FinishedRecording> {
  const { format, track } = await open(bytes);
  const seconds = await track.computeDuration();
  if (!(seconds > 0)) throw new Error('It is empty');
  const duration = Math.round(seconds * 1000);
  checkDuration(duration);
  const codecs = (await track.getCodec()) === 'opus' ? ';codecs=opus' : '';
  // The waveform is only a picture, and a note without one can still be sent.
  const waveform = await waveformOf(track, seconds).catch(() => []);
  return { bytes, type: `${TYPES.get(format) ?? 'application/octet-stream'}${codecs}`, duration, waveform };
}

async function orUnreadable<T>(message: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    throw cause instanceof CountersignError
      ? cause
      : new CountersignError('unreadable-audio', message, { cause });
  }
}
