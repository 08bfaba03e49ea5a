const MAX_STREAM_BYTES = 300_000_000;

/**
 * A few kilobytes of PDF can unpack to gigabytes, and a worker that runs out of memory takes its tab along.
 * PDF.js has no limit of its own, so this sets one on the two things that it unpacks with. For a worker only.
 */
export function limitMemory(onExceeded: () => void): void {
  function check(length: number): void {
    if (length <= MAX_STREAM_BYTES) return;
    onExceeded();
    throw new RangeError('A stream is too large.');
  }

  globalThis.Uint8Array = new Proxy(Uint8Array, {
    construct(target, args: unknown[]) {
      if (typeof args[0] === 'number') check(args[0]);
      return Reflect.construct(target, args) as object;
    },
  });

  globalThis.DecompressionStream = new Proxy(DecompressionStream, {
    construct(Target, [format]: [CompressionFormat]) {
      const { readable, writable } = new Target(format);
      let length = 0;
      const counted = new TransformStream<Uint8Array, Uint8Array>({
        transform(chunk, controller) {
          check((length += chunk.length));
          controller.enqueue(chunk);
        },
      });
      return { readable: readable.pipeThrough(counted), writable };
    },
  });
}
