/** Stable reasons for a failure. New ones may be added; none is renamed. */
export type ErrorCode =
  | 'invalid-argument'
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
  | 'passkey-unsupported'
  | 'passkey-failed'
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
  | 'not-a-member'
  | 'not-allowed'
  | 'replay'
  | 'fork'
  | 'gap'
  | 'storage-full'
  | 'storage-damaged'
  | 'storage-failed'
  | 'newer-version'
  | 'locked'
  | 'unreadable-file'
  | 'nothing-to-export'
  | 'microphone-unavailable'
  | 'unreadable-audio'
  | 'bad-card'
  | 'bad-invite'
  | 'bad-link'
  | 'wrong-code'
  | 'bad-relay'
  | 'relay-unreachable'
  | 'relay-refused'
  | 'no-witness'
  | 'witness-failed'
  | 'bad-certificate'
  | 'ambiguous-name'
  | 'signer-failed'
  | 'closed'
  | 'usage'
  | 'unexpected';

/** Why a message was refused, and who it claimed to be from and to. */
export interface Rejection {
  code: ErrorCode;
  message: string;
  sender: string;
  receiver: string;
}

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

export const NOT_LOADED = 'Part of the app could not be loaded. Check your connection, then reload the page.';

export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const failedImport = /dynamically imported module|module script failed|^Unable to preload/.test(
    error.message,
  );
  return failedImport && !(error instanceof CountersignError) ? NOT_LOADED : error.message;
}
