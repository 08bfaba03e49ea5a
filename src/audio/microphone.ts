import { CountersignError } from '../error.ts';

const BLOCKED =
  'The microphone is blocked. Allow it for this site in the browser’s address bar, then try again.';
const ABSENT = 'No microphone was found. Connect one, then try again.';
const BUSY = 'The microphone could not be started. Another program may be using it.';
const UNSUPPORTED = 'This browser cannot record sound.';

const EXPLANATIONS: Partial<Record<string, string>> = {
  NotAllowedError: BLOCKED,
  SecurityError: BLOCKED,
  NotFoundError: ABSENT,
  OverconstrainedError: ABSENT,
  NotSupportedError: UNSUPPORTED,
};

export async function openMicrophone(): Promise<MediaStream> {
  if (!('mediaDevices' in navigator) || !('MediaRecorder' in window)) {
    throw new CountersignError('microphone-unavailable', UNSUPPORTED);
  }
  try {
    return await navigator.mediaDevices.getUserMedia({ audio: { channelCount: 1 } });
  } catch (cause) {
    throw new CountersignError('microphone-unavailable', EXPLANATIONS[(cause as Error).name] ?? BUSY, {
      cause,
    });
  }
}

export function closeMicrophone(stream: MediaStream): void {
  for (const track of stream.getTracks()) track.stop();
}
