/** The text of each QR code in the picture that a video shows now. */
export type QrReader = (video: HTMLVideoElement) => Promise<string[]>;

interface DetectorClass {
  new (options: { formats: string[] }): {
    detect: (source: HTMLVideoElement) => Promise<{ rawValue: string }[]>;
  };
  getSupportedFormats: () => Promise<string[]>;
}

/** The browser's own if it has one, which desktop Chromium on Linux and Windows, Firefox and Safari do not. */
export async function qrReader(): Promise<QrReader> {
  const { BarcodeDetector } = globalThis as { BarcodeDetector?: DetectorClass };
  const formats = await BarcodeDetector?.getSupportedFormats().catch(() => undefined);
  if (!BarcodeDetector || !formats?.includes('qr_code')) return ownReader();
  const detector = new BarcodeDetector({ formats: ['qr_code'] });
  return async (video) => (await detector.detect(video)).map(({ rawValue }) => rawValue);
}

async function ownReader(): Promise<QrReader> {
  const { decodeQR } = await import('qr/decode.js');
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('This browser cannot read the camera’s picture.');
  return (video) => {
    try {
      const { videoWidth: width, videoHeight: height } = video;
      Object.assign(canvas, { width, height });
      context.drawImage(video, 0, 0);
      return Promise.resolve([decodeQR(context.getImageData(0, 0, width, height))]);
    } catch {
      // That is how the decoder says that no code is in view.
      return Promise.resolve([]);
    }
  };
}
