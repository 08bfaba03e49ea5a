import { CORE, type Core, type ServerHandle } from '../core/stored/Core.ts';
import { send } from '../core/writing/sending.ts';
import { toPkcs8 } from '../crypto/anyKey.ts';
import { importSigningKey, type SigningKey } from '../crypto/keys.ts';
import type { Message } from '../messages/Message.ts';
import { TextMessage } from '../messages/TextMessage.ts';
import { VoiceMessage, type Recording } from '../messages/VoiceMessage.ts';

/** Stands for the private key that the Server's store holds, which is never handed out. */
export const STORED_KEY = Symbol('stored key');

/** Someone who signs. `server.createUser` makes a new one; the constructor pairs a known name with its key. */
export class User {
  readonly #name: string;
  readonly #core: Core;
  readonly #signingKey: (() => Promise<SigningKey>) | undefined;

  constructor(name: string, privateKey: string, server: ServerHandle);
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- this one is left out of the published types
  constructor(name: string, privateKey: typeof STORED_KEY, server: ServerHandle);
  constructor(name: string, privateKey: string | typeof STORED_KEY, server: ServerHandle) {
    this.#name = name;
    this.#core = server[CORE];
    let imported: Promise<SigningKey> | undefined;
    this.#signingKey =
      privateKey === STORED_KEY ? undefined : () => (imported ??= toPkcs8(privateKey).then(importSigningKey));
  }

  getUsername(): string {
    return this.#name;
  }

  /** `true` once the Server has verified and stored it. Otherwise its `rejected` event says why not. */
  async sendTextMessage(text: string, receiver: string): Promise<boolean> {
    return this.#send(new TextMessage(text, this.#name, receiver));
  }

  /** As {@link sendTextMessage}. With no recording, the voice is five random bytes. */
  async sendVoiceMessage(receiver: string, recording?: Recording | Uint8Array): Promise<boolean> {
    return this.#send(new VoiceMessage(this.#name, receiver, recording));
  }

  async #send(message: Message): Promise<boolean> {
    return (await send(this.#core, message, this.#signingKey)).accepted;
  }
}
