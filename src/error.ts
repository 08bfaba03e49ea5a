/** Stable reasons for a failure. New ones may be added; none is renamed. */
export type ErrorCode =
  | 'invalid-username'
  | 'username-taken'
  | 'invalid-key'
  | 'key-too-short'
  | 'key-taken'
  | 'no-private-key'
  | 'not-a-private-key'
  | 'wrong-algorithm'
  | 'unsupported-encryption'
  | 'passphrase-needed'
  | 'wrong-passphrase'
  | 'key-retired'
  | 'bad-key-record'
  | 'blank-text'
  | 'invalid-text'
  | 'too-large'
  | 'malformed-statement'
  | 'malformed-body'
  | 'unknown-sender'
  | 'unknown-receiver'
  | 'wrong-key'
  | 'bad-signature'
  | 'wrong-salt-length'
  | 'name-only-signature'
  | 'body-changed'
  | 'receiver-changed'
  | 'time-changed'
  | 'media-changed'
  | 'media-missing'
  | 'replay'
  | 'fork'
  | 'gap'
  | 'reordered'
  | 'storage-full'
  | 'storage-damaged'
  | 'storage-failed'
  | 'newer-version'
  | 'locked'
  | 'unreadable-file'
  | 'nothing-to-export'
  | 'cancelled'
  | 'microphone-unavailable'
  | 'unreadable-audio'
  | 'usage';

/** Every failure that Countersign reports: a stable `code`, and a sentence that a person can act on. */
export class CountersignError extends Error {
  override readonly name = 'CountersignError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Lets our own errors be handled as values, and anything unexpected keep travelling. */
export function expected(error: unknown): CountersignError {
  if (error instanceof CountersignError) return error;
  throw error;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
