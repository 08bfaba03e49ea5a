import type { AnyPacket, Config } from 'openpgp';
import { concat, toBytes, type Bytes } from '../../crypto/bytes.ts';
import { messageOf } from '../../error.ts';
import { Unsupported } from '../Examination.ts';
import { library } from './library.ts';
import { LIMITS, MB, OverLimit, type Allowance } from './limits.ts';
import { packetsOf, type Packet } from './packets.ts';

/** The packets inside a compressed packet. */
export async function unpack(body: Bytes, allowance: Allowance): Promise<Packet[]> {
  const [algorithm] = body;
  const packed = body.subarray(1);
  if (algorithm === 0) return packetsOf(packed, allowance);
  if (algorithm === 3) return unpackBzip2(body, allowance);
  if (algorithm !== 1 && algorithm !== 2)
    throw new Unsupported('This message is compressed in a way that cannot be read here.');
  const format = algorithm === 1 ? 'deflate-raw' : 'deflate';
  const pieces: Uint8Array[] = [];
  await inflate(packed, format, (piece) => {
    allowance.unpackedBytes -= piece.length;
    if (allowance.unpackedBytes < 0) throw new OverLimit(`${LIMITS.unpackedBytes / MB} MB when unpacked`);
    pieces.push(piece);
  });
  // Node ignores what follows a stream, where a second message could hide. Then the last byte is not needed.
  const endsEarly = await inflate(packed.subarray(0, -1), format).then(
    () => true,
    () => false,
  );
  if (endsEarly) throw new Error('Something follows the compressed data.');
  return packetsOf(concat(pieces), allowance);
}

/** WebKit unpacks each piece that it is given at once, so the pieces are small. */
const PIECE = 16_384;

async function inflate(
  packed: Bytes,
  format: CompressionFormat,
  keep?: (piece: Uint8Array) => void,
): Promise<void> {
  let offset = 0;
  const source = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset < packed.length) controller.enqueue(packed.subarray(offset, (offset += PIECE)));
      else controller.close();
    },
  });
  await source.pipeThrough(new DecompressionStream(format)).pipeTo(new WritableStream({ write: keep }));
}

/** What the library's types leave out. The packets that follow the data wait in `stream`. */
interface Compressed {
  read(body: Bytes, config: Config): Promise<void>;
  packets: AnyPacket[] & { stream: ReadableStream<AnyPacket> | null };
}

async function unpackBzip2(body: Bytes, allowance: Allowance): Promise<Packet[]> {
  const { CompressedDataPacket, config } = await library();
  const compressed = new CompressedDataPacket() as unknown as Compressed;
  const maxDecompressedMessageSize = allowance.bzip2Bytes;
  // The library does not say how much it unpacked, so one message takes the whole allowance.
  allowance.bzip2Bytes = 0;
  await compressed.read(body, { ...config, maxDecompressedMessageSize }).catch((error: unknown) => {
    const tooLarge = messageOf(error).includes('Maximum decompressed');
    throw tooLarge ? new OverLimit(`one BZip2 message of ${LIMITS.bzip2Bytes / MB} MB`) : error;
  });
  const packets = [...compressed.packets];
  const rest = compressed.packets.stream?.getReader();
  for (let next = await rest?.read(); next?.value; next = await rest?.read()) packets.push(next.value);
  return packets.map((packet) => ({
    tag: 'tag' in packet ? packet.tag : (packet.constructor as unknown as Packet).tag,
    body: toBytes(packet.write()),
  }));
}
