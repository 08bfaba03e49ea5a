interface Detector {
  detect: (source: HTMLVideoElement) => Promise<{ rawValue: string }[]>;
}

interface DetectorClass {
  new (options: { formats: string[] }): Detector;
  getSupportedFormats: () => Promise<string[]>;
}

const LOOK_MS = 150;

const detectorClass = (): DetectorClass | undefined =>
  (globalThis as { BarcodeDetector?: DetectorClass }).BarcodeDetector;

export async function canScanQr(): Promise<boolean> {
  const formats = await detectorClass()
    ?.getSupportedFormats()
    .catch(() => undefined);
  return 'mediaDevices' in navigator && !!formats?.includes('qr_code');
}

/** Shows the camera in `video`, and reports each QR code in its view. The camera is off again once `signal` aborts. */
export async function scanQr(
  video: HTMLVideoElement,
  onText: (text: string) => void,
  signal: AbortSignal,
): Promise<void> {
  const BarcodeDetector = detectorClass();
  if (!BarcodeDetector) throw new Error('This browser cannot read QR codes.');
  const detector = new BarcodeDetector({ formats: ['qr_code'] });
  const stream = await navigator.mediaDevices.getUserMedia({ video: { facingMode: 'environment' } });
  const isWanted = (): boolean => !signal.aborted;
  try {
    if (!isWanted()) return;
    video.srcObject = stream;
    await video.play();
    while (isWanted()) {
      for (const { rawValue } of await detector.detect(video)) if (isWanted()) onText(rawValue);
      await new Promise((resolve) => setTimeout(resolve, LOOK_MS));
    }
  } finally {
    for (const track of stream.getTracks()) track.stop();
  }
}
