import * as v from 'valibot';
import { sha256 } from '../crypto/sha256.ts';
import { CountersignError } from '../error.ts';
import { Count, parseCanonical, RandomId, Sha256, type Format } from './canonical.ts';
import { checkDuration, checkMediaSize, checkText } from './limits.ts';
import { checkRosterSize, RosterFields, type Roster } from './roster.ts';
import type { Statement } from './statement.ts';

const file = {
  type: v.pipe(v.string(), v.maxLength(200), v.regex(/^[\w.+-]+\/[\w.+-]+(;[ -~]*)?$/)),
  name: v.optional(v.pipe(v.string(), v.maxLength(255))),
  size: v.pipe(Count, v.minValue(1)),
  sha256: Sha256,
};

const Pixels = v.optional(v.pipe(Count, v.minValue(1)));
const FileMedia = v.object({ ...file, width: Pixels, height: Pixels });
const VoiceMedia = v.object({
  ...file,
  /** Milliseconds. */
  duration: Count,
  waveform: v.pipe(v.array(v.pipe(Count, v.maxValue(255))), v.maxLength(256)),
});

const replyTo = v.optional(Sha256);
const approval = v.optional(v.literal(true));
/** Any value is admitted, since refusing one would block its chain. `checkForward` judges it when it is read. */
const forward = v.optional(v.unknown());

/** The fields of each type of body, beside its salt. */
const BODIES = {
  text: v.object({ text: v.string(), replyTo, approval, forward }),
  voice: v.object({ media: VoiceMedia, replyTo }),
  file: v.object({ media: FileMedia, text: v.optional(v.string()), replyTo, approval, forward }),
  edit: v.object({ text: v.string() }),
  withdraw: v.object({}),
  /** An empty one takes the sender's reaction back. */
  reaction: v.object({
    emoji: v.pipe(v.string(), v.regex(/^[\p{Extended_Pictographic}\p{Emoji_Component}]{0,12}$/u)),
  }),
  answer: v.object({ answer: v.picklist(['approved', 'declined']) }),
  receipt: v.object({ status: v.literal('read') }),
  roster: RosterFields,
  leave: v.object({}),
  affirm: v.object({}),
};

type Kind = keyof typeof BODIES;

export type FileMedia = v.InferOutput<typeof FileMedia>;
export type VoiceMedia = v.InferOutput<typeof VoiceMedia>;
export type Media = FileMedia | VoiceMedia;

/** What a body says, without its salt. `absent` is one that was erased or withheld. */
export type Content =
  | { [K in Kind]: { kind: K } & v.InferOutput<(typeof BODIES)[K]> }[Kind]
  | { kind: 'unknown' }
  | { kind: 'absent' };

export const ABSENT: Content = { kind: 'absent' };

/** Whether statements of this type have a row of their own in a chat, and are not only about another's. */
export function isMessage(type: string): boolean {
  return !['receipt', 'edit', 'withdraw', 'reaction', 'affirm'].includes(type);
}

/** Whether a user composed it. Only these can be replied to, withdrawn or erased. */
export function isComposed(type: string): boolean {
  return ['text', 'voice', 'file'].includes(type);
}

export function isGroupEvent(type: string): boolean {
  return type === 'roster' || type === 'leave';
}

/** JSON may spend six characters on each of a text's 100,000. */
export const MAX_BODY_LENGTH = 700_000;

const formatOf = (fields: v.ObjectEntries): Format<{ salt: string }> => ({
  name: 'body',
  code: 'malformed-body',
  maxLength: MAX_BODY_LENGTH,
  schema: v.object({ ...fields, salt: RandomId }),
});

const FORMATS = new Map(Object.entries(BODIES).map(([type, { entries }]) => [type, formatOf(entries)]));

export function parseBody(type: string, body: string): Content {
  const known = FORMATS.get(type);
  const { salt: _, ...fields } = parseCanonical(known ?? formatOf({}), body);
  const content = { ...fields, kind: known ? type : 'unknown' } as Content;
  const text = textOf(content);
  if (text !== undefined) checkText(text);
  if ('media' in content) checkMediaSize(content.media.size);
  if (content.kind === 'voice') checkDuration(content.media.duration);
  if (content.kind === 'roster') checkRosterSize(content);
  return content;
}

/** Reads a body only if it is the one that the statement names. */
export async function openBody(statement: Statement, body: string): Promise<Content> {
  if (!body.isWellFormed() || (await sha256(body)) !== statement.body) throw bodyChanged();
  return parseBody(statement.type, body);
}

/** As `openBody`, where an empty body stands for one that was erased or left out. */
export async function openErasableBody(statement: Statement, body: string): Promise<Content> {
  return body === '' ? ABSENT : openBody(statement, body);
}

export function bodyChanged(): CountersignError {
  return new CountersignError('body-changed', 'The content is not what was signed: it was changed.');
}

export function textOf(content: Content): string | undefined {
  return 'text' in content ? content.text : undefined;
}

export function mediaOf(content: Content | undefined): Media | undefined {
  return content && 'media' in content ? content.media : undefined;
}

export function rosterOf(content: Content | undefined): Roster | undefined {
  return content?.kind === 'roster' ? content : undefined;
}

export function asksApproval(content: Content): boolean {
  return 'approval' in content && content.approval === true;
}

/** Whether it says that it is a forward, truly or not. */
export function claimsForward(content: Content): boolean {
  return 'forward' in content && content.forward !== undefined;
}

export async function checkMedia(media: Media, bytes: Uint8Array | undefined): Promise<Uint8Array> {
  if (!bytes) throw new CountersignError('media-missing', 'The recording or file is missing.');
  if (bytes.length !== media.size || (await sha256(bytes)) !== media.sha256) {
    throw new CountersignError('media-changed', 'The recording or file is not the one that was signed.');
  }
  return bytes;
}
