import { isBytes, toBytes } from '../../crypto/bytes.ts';
import { CountersignError } from '../../error.ts';
import { checkString } from '../../messages/arguments.ts';
import { quoted } from '../../messages/visible.ts';

/** For callers in plain JavaScript, whom no compiler stops. */
export function wrongArgument(name: string, must: string): CountersignError {
  return new CountersignError('invalid-argument', `\`${name}\` must be ${must}.`);
}

export function stringIn(value: unknown, name: string): string {
  return checkString(value, `\`${name}\``);
}

export function stringsIn(value: unknown, name: string): string[] {
  if (Array.isArray(value) && Array.from(value).every((each) => typeof each === 'string'))
    return value as string[];
  throw wrongArgument(name, 'an array of strings');
}

/** With `known`, a misspelt field is refused. Passed over, it would sign or reveal something other than was meant. */
export function fieldsIn(value: unknown, name: string, known?: readonly string[]): Record<string, unknown> {
  if (typeof value !== 'object' || !value || Array.isArray(value) || ArrayBuffer.isView(value))
    throw wrongArgument(name, 'an object');
  const unknown = known && Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new CountersignError('invalid-argument', `\`${name}\` has no field ${quoted(unknown)}.`);
  return value as Record<string, unknown>;
}

export function optionsIn(value: unknown, known?: readonly string[]): Record<string, unknown> {
  return value === undefined ? {} : fieldsIn(value, 'options', known);
}

export function binaryIn(value: unknown, name: string): Blob | Uint8Array<ArrayBuffer> {
  if (value instanceof Blob) return value;
  if (isBytes(value)) return toBytes(value);
  throw wrongArgument(name, 'bytes or a Blob');
}
