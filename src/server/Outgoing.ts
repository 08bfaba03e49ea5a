import type { FileMedia } from '../messages/body.ts';
import type { Recording } from '../messages/VoiceMessage.ts';

/** What `chat.send` takes: a text, a file, or a file with a text as its caption. */
export interface Outgoing {
  text?: string | undefined;
  file?:
    | {
        name: string;
        /** A media type. By default a Blob's own, or `application/octet-stream`. */
        type?: string | undefined;
        /** They are copied at the call, so the buffer may be used again at once. */
        bytes: Uint8Array | ArrayBuffer | Blob;
      }
    | undefined;
  /** The id of an item in the same chat. */
  replyTo?: string | undefined;
  /** Asks the others to approve or decline it. */
  approval?: boolean | undefined;
  /** @internal In place of `file`: one that is already described, with a picture's dimensions. It is not copied. */
  attachment?: { media: FileMedia; bytes: Uint8Array };
  /** @internal In place of a text or file. It is not copied. */
  voice?: Recording;
  /** @internal Cancels it, until it commits. */
  signal?: AbortSignal;
}
