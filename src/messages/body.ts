import * as v from 'valibot';
import { sha256 } from '../crypto/sha256.ts';
import { CountersignError } from '../error.ts';
import { Count, parseCanonical, RandomId, Sha256 } from './canonical.ts';
import { checkDuration, checkMediaSize, checkText } from './limits.ts';
import type { Statement } from './statement.ts';

const MediaSchema = v.object({
  type: v.pipe(v.string(), v.maxLength(200), v.regex(/^[\w.+-]+\/[\w.+-]+(;[ -~]*)?$/)),
  name: v.optional(v.pipe(v.string(), v.maxLength(255))),
  size: v.pipe(Count, v.minValue(1)),
  /** Milliseconds. */
  duration: Count,
  waveform: v.pipe(v.array(v.pipe(Count, v.maxValue(255))), v.maxLength(256)),
  sha256: Sha256,
});

export type Media = v.InferOutput<typeof MediaSchema>;

/** What a body says, without its salt. */
export type Content =
  | { kind: 'text'; text: string }
  | { kind: 'voice'; media: Media }
  | { kind: 'receipt' }
  | { kind: 'unknown' };

/** Whether statements of this type are messages in their own right, and not bookkeeping about others. */
export function isMessage(type: string): boolean {
  return type !== 'receipt';
}

export function parseBody(type: string, body: string): Content {
  switch (type) {
    case 'text': {
      const { text } = fieldsOf(body, { text: v.string() });
      checkText(text);
      return { kind: 'text', text };
    }
    case 'voice': {
      const { media } = fieldsOf(body, { media: MediaSchema });
      checkMediaSize(media.size);
      checkDuration(media.duration);
      return { kind: 'voice', media };
    }
    case 'receipt':
      fieldsOf(body, { status: v.literal('read') });
      return { kind: 'receipt' };
    default:
      fieldsOf(body, {});
      return { kind: 'unknown' };
  }
}

/** Reads a body only if it is the one that the statement names. */
export async function openBody(statement: Statement, body: string): Promise<Content> {
  if (!body.isWellFormed() || (await sha256(body)) !== statement.body) throw bodyChanged();
  return parseBody(statement.type, body);
}

export function bodyChanged(): CountersignError {
  return new CountersignError('body-changed', 'The content is not what was signed: it was changed.');
}

export function mediaOf(content: Content | undefined): Media | undefined {
  return content?.kind === 'voice' ? content.media : undefined;
}

export async function checkMedia(media: Media, bytes: Uint8Array | undefined): Promise<Uint8Array> {
  if (!bytes) throw new CountersignError('media-missing', 'The recording is missing.');
  if (bytes.length !== media.size || (await sha256(bytes)) !== media.sha256) {
    throw new CountersignError('media-changed', 'The recording is not the one that was signed.');
  }
  return bytes;
}

function fieldsOf<E extends v.ObjectEntries>(
  body: string,
  entries: E,
): v.InferOutput<v.ObjectSchema<E & { salt: typeof RandomId }, undefined>> {
  const schema = v.object({ ...entries, salt: RandomId });
  // JSON may spend six characters on each of a text's 100,000.
  return parseCanonical({ name: 'body', code: 'malformed-body', maxLength: 700_000, schema }, body);
}
