import { sha256 } from '../crypto/sha256.ts';
import type { Content, VoiceMedia } from './body.ts';
import { checkMediaSize, checkText } from './limits.ts';
import { createdAt, dated, Message } from './Message.ts';
import type { Statement } from './statement.ts';
import { TextMessage } from './TextMessage.ts';
import { VoiceMessage } from './VoiceMessage.ts';

/** What is to be said, before it has a salt and a place in a chain. */
export interface Payload {
  type: string;
  fields: object;
  media?: Uint8Array;
  target?: string;
  /** Which of the other chains it has seen, if not all. */
  names?: (chain: string) => boolean;
  /** Random, unless given. */
  salt?: string;
  /** Now, unless given. */
  time?: number;
}

export async function toPayload(message: Message): Promise<Payload> {
  const plain = { type: message.getType().toWellFormed(), fields: {}, time: createdAt(message) };
  if (message instanceof TextMessage) {
    const text = message.getText();
    checkText(text);
    return { ...plain, fields: { text } };
  }
  if (message instanceof VoiceMessage) {
    const { bytes, type = 'application/octet-stream', duration = 0, waveform = [], name } = message.recording;
    checkMediaSize(bytes.length);
    const media: VoiceMedia = {
      type,
      name: name?.toWellFormed(),
      size: bytes.length,
      duration: Math.round(duration),
      waveform: [...waveform],
      sha256: await sha256(bytes),
    };
    // A detour through JSON turns a NaN into null, which the body's schema then names.
    return { ...plain, fields: JSON.parse(JSON.stringify({ media })) as object, media: bytes };
  }
  return plain;
}

/** The message that a verified statement stands for. */
export function toMessage(
  { type, from, to, time }: Statement,
  content?: Content,
  bytes?: Uint8Array,
): Message {
  if (content?.kind === 'text') return dated(new TextMessage(content.text, from.name, to.name), time);
  if (content?.kind === 'voice' && bytes) {
    return dated(new VoiceMessage(from.name, to.name, { ...content.media, bytes }), time);
  }
  return dated(new Message(type, from.name, to.name), time);
}
