import { CORE, type Core, type ServerHandle } from '../../core/stored/Core.ts';
import { deliver, type Route } from '../../core/writing/sending.ts';
import type { FileMedia } from '../../messages/body.ts';
import { toPayload, type Payload } from '../../messages/conversion.ts';
import { VoiceMessage, type Recording } from '../../messages/VoiceMessage.ts';

/** @internal What is typed beside a message, or is all of it. */
export interface Caption {
  text?: string;
  replyTo?: string;
  approval?: true;
}

/** @internal */
export interface DescribedFile {
  media: FileMedia;
  bytes: Uint8Array;
}

/** @internal What a user signs in one chat. Each call resolves once it is stored, or throws the Server's reason. */
export class Outbox {
  readonly #core: Core;
  readonly #route: Route;

  constructor(server: ServerHandle, route: Route) {
    this.#core = server[CORE];
    this.#route = route;
  }

  text(fields: Caption): Promise<void> {
    return this.#sign({ type: 'text', fields });
  }

  /** It can be cancelled until it commits. */
  file({ media, bytes }: DescribedFile, caption: Caption, signal?: AbortSignal): Promise<void> {
    return this.#sign({ type: 'file', fields: { ...caption, media }, media: bytes }, signal);
  }

  async voice(recording: Recording | undefined, { replyTo }: Pick<Caption, 'replyTo'>): Promise<void> {
    const { from, to } = this.#route;
    const payload = await toPayload(new VoiceMessage(from.name, to.name, recording));
    return this.#sign({ ...payload, fields: { ...payload.fields, replyTo } });
  }

  edit(id: string, text: string): Promise<void> {
    return this.#sign({ type: 'edit', target: id, fields: { text } });
  }

  withdraw(id: string): Promise<void> {
    return this.#sign({ type: 'withdraw', target: id, fields: {} });
  }

  /** To one version. An empty emoji takes a reaction back. */
  react(version: string, emoji: string): Promise<void> {
    return this.#sign({ type: 'reaction', target: version, fields: { emoji } });
  }

  /** To one version. `check` runs while nothing else can be stored, and may throw to stop it. */
  async answer(version: string, answer: 'approved' | 'declined', check: () => Promise<void>): Promise<void> {
    await deliver(this.#core, this.#route, async () => {
      await check();
      return { type: 'answer', target: version, fields: { answer } };
    });
  }

  async #sign(payload: Payload, signal?: AbortSignal): Promise<void> {
    await deliver(this.#core, this.#route, () => payload, signal);
  }
}
