import { concat } from '../crypto/bytes.ts';
import { encodingOf } from '../crypto/savedText.ts';
import { CountersignError } from '../error.ts';

export async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** The lines of a text file without their endings, also if it was saved with a BOM, as UTF-16 or with CRLF. */
export async function* linesOf(chunks: AsyncIterable<Uint8Array>, maxLength: number): AsyncGenerator<string> {
  let start = new Uint8Array();
  let decoder: TextDecoder | undefined;
  let rest = '';
  for await (const chunk of chunks) {
    if (!decoder && (start = concat([start, chunk])).length < 4) continue;
    const bytes = decoder ? chunk : start;
    decoder ??= new TextDecoder(encodingOf(start));
    const [first = '', ...later] = decoder.decode(bytes, { stream: true }).split('\n');
    const lines = [rest + first, ...later];
    rest = lines.pop() ?? '';
    if (rest.length > maxLength) {
      throw new CountersignError('too-large', `A line in this file is longer than ${maxLength} characters.`);
    }
    for (const line of lines) yield withoutReturn(line);
  }
  const last = decoder
    ? [rest + decoder.decode()]
    : new TextDecoder(encodingOf(start)).decode(start).split('\n');
  if (last.at(-1) === '') last.pop();
  yield* last.map(withoutReturn);
}

function withoutReturn(line: string): string {
  return line.endsWith('\r') ? line.slice(0, -1) : line;
}
