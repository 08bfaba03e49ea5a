import { AudioSampleSink, type InputAudioTrack } from 'mediabunny';
import { loudness } from './loudness.ts';

const BARS = 48;

/** Only this much of each bar is decoded, so an hour of audio costs no more than half a minute. */
const SAMPLED_SECONDS = 0.5;

/** Loudness over time, from 0 to 255. Empty where the browser has no decoder to offer. */
export async function waveformOf(track: InputAudioTrack, seconds: number): Promise<number[]> {
  if (!(await track.canDecode())) return [];
  const sink = new AudioSampleSink(track);
  const step = seconds / BARS;
  const levels: number[] = [];
  for (let bar = 0; bar < BARS; bar++) {
    let level = 0;
    for await (const sample of sink.samples(bar * step, bar * step + Math.min(step, SAMPLED_SECONDS))) {
      const frames = new Float32Array(sample.numberOfFrames);
      sample.copyTo(frames, { planeIndex: 0, format: 'f32-planar' });
      sample.close();
      level = Math.max(level, loudness(frames));
    }
    levels.push(level);
  }
  // The floor keeps the hiss of a silent room from being drawn at full height.
  const loudest = Math.max(0.02, ...levels);
  return levels.map((level) => Math.round((level / loudest) * 255));
}
