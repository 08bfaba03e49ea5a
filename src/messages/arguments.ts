import { CountersignError } from '../error.ts';

/** For callers in plain JavaScript, whom no compiler stops. */
export function checkString(value: unknown, what: string): string {
  if (typeof value === 'string') return value;
  throw new CountersignError('invalid-argument', `${what} must be a string.`);
}
