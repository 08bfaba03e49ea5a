import { qrReader } from './qrReader.ts';

const LOOK_MS = 150;

/** A device's link is too dense for the 640 pixels that a camera gives unasked. */
const CAMERA = { facingMode: 'environment', width: { ideal: 1280 } };

const FAILURES: Partial<Record<string, string>> = {
  NotAllowedError: 'The camera is not allowed. Allow it in this site’s settings.',
  NotFoundError: 'No camera was found.',
  NotReadableError: 'The camera did not start. Another program may be using it.',
};

export const canScanQr = (): boolean => 'mediaDevices' in navigator;

/** Shows the camera in `video`, and reports each QR code in its view. The camera is off again once `signal` aborts. */
export async function scanQr(
  video: HTMLVideoElement,
  onText: (text: string) => void,
  signal: AbortSignal,
): Promise<void> {
  const isWanted = (): boolean => !signal.aborted;
  const read = await qrReader();
  if (!isWanted()) return;
  const stream = await navigator.mediaDevices.getUserMedia({ video: CAMERA }).catch((cause: unknown) => {
    throw new Error(FAILURES[(cause as Error).name] ?? 'The camera did not start.', { cause });
  });
  try {
    if (!isWanted()) return;
    video.srcObject = stream;
    await video.play();
    while (isWanted()) {
      for (const text of await read(video)) if (isWanted()) onText(text);
      await new Promise((resolve) => setTimeout(resolve, LOOK_MS));
    }
  } finally {
    for (const track of stream.getTracks()) track.stop();
  }
}
