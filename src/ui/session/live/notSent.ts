import { messageOf } from '../../../error.ts';

/** What a person is told when something that they wanted to sign did not go. */
export function notSent(cause: unknown): string {
  return `Not sent. ${messageOf(cause)}`;
}
