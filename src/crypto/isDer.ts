/** A sequence's tag is also the digit 0, but in text no long length, integer or identifier follows it. */
export function isDer(bytes: Uint8Array): boolean {
  const [tag, length = 0, ...rest] = bytes.subarray(0, 7);
  const isLong = length >= 0x80 && length <= 0x84;
  return tag === 0x30 && length > 0 && (isLong || rest.includes(0x02) || rest.includes(0x06));
}
