/** A WAV file of one tone, as Playwright uploads it. */
export function tone(name, seconds) {
  const rate = 8000;
  const samples = Buffer.from(
    Array.from({ length: rate * seconds }, (_, index) => 128 + 60 * Math.sin(index / 3)),
  );
  const head = Buffer.from('RIFF....WAVEfmt ....................data....');
  head.writeUInt32LE(36 + samples.length, 4);
  // The chunk's size; PCM and mono; samples and bytes a second; one byte of eight bits for each sample.
  [16, 0x1_0001, rate, rate, 0x8_0001].forEach((value, index) => head.writeUInt32LE(value, 16 + 4 * index));
  head.writeUInt32LE(samples.length, 40);
  return { name, mimeType: 'audio/wav', buffer: Buffer.concat([head, samples]) };
}
