import canonicalize from 'canonicalize';
import * as v from 'valibot';
import { CountersignError, type ErrorCode } from '../error.ts';
import { quoted } from './visible.ts';

export const Sha256 = v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/));
export const RandomId = v.pipe(v.string(), v.regex(/^[0-9a-f]{32}$/));
export const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const Time = v.pipe(
  v.string(),
  v.length(24),
  v.check((time) => new Date(time).toJSON() === time),
);

/** A kind of signed JSON. */
export interface Format<T> {
  name: string;
  code: ErrorCode;
  maxLength: number;
  schema: v.GenericSchema<unknown, T>;
}

/** RFC 8785. */
export function toCanonical(value: object): string {
  return canonicalize(value) as string;
}

/** Reads text that is exactly the canonical form of its value, so one meaning has one hash. */
export function parseCanonical<T>(format: Format<T>, text: string): T {
  const refuse = (fault: string): never => {
    throw new CountersignError(format.code, `The ${format.name} ${fault}.`);
  };
  if (text.length > format.maxLength) refuse(`is longer than ${format.maxLength} characters`);
  if (isTooDeep(text)) refuse(`is nested more than ${MAX_DEPTH} levels deep`);
  const result = v.safeParse(format.schema, canonicalValue(text) ?? refuse('is not canonical JSON'));
  if (result.success) return result.output;
  const field = v.getDotPath(result.issues[0]);
  return refuse(field ? `has a missing or invalid field ${quoted(field)}` : 'is not well formed');
}

/** How deep an engine can go depends on its stack, and every reader has to agree. */
const MAX_DEPTH = 200;

function isTooDeep(text: string): boolean {
  if ((text.match(/[[{]/g)?.length ?? 0) <= MAX_DEPTH) return false;
  let [depth, inString] = [0, false];
  for (let at = 0; at < text.length && depth <= MAX_DEPTH; at++) {
    const mark = text.charAt(at);
    if (mark === '\\') at++;
    else if (mark === '"') inString = !inString;
    else if (!inString) depth += Number('[{'.includes(mark)) - Number(']}'.includes(mark));
  }
  return depth > MAX_DEPTH;
}

function canonicalValue(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return isPlainlyCanonical(value, text) || canonicalize(value) === text ? value : undefined;
  } catch {
    return undefined;
  }
}

/**
 * RFC 8785 is JSON.stringify with sorted keys and no lone surrogates, and this is several times quicker to ask.
 * It may say no to canonical text: objects list integer keys first, and a backslash can be followed by `ud`.
 */
function isPlainlyCanonical(value: unknown, text: string): boolean {
  return JSON.stringify(value) === text && !text.includes('\\ud') && hasSortedKeys(value);
}

function hasSortedKeys(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (Array.isArray(value)) return value.every(hasSortedKeys);
  let before = '';
  for (const [key, inner] of Object.entries(value)) {
    if (key < before || !hasSortedKeys(inner)) return false;
    before = key;
  }
  return true;
}
