import { sha256 } from '../crypto/sha256.ts';
import type { Content, Media } from './body.ts';
import { toCanonical } from './canonical.ts';
import { checkMediaSize, checkText } from './limits.ts';
import { dated, Message } from './Message.ts';
import type { Envelope, Statement } from './statement.ts';
import { TextMessage } from './TextMessage.ts';
import { VoiceMessage } from './VoiceMessage.ts';

/** The body and media that stand for a message. */
export async function toBody(message: Message, salt: string): Promise<Pick<Envelope, 'body' | 'media'>> {
  if (message instanceof TextMessage) {
    const text = message.getText();
    checkText(text);
    return { body: toCanonical({ salt, text }) };
  }
  if (message instanceof VoiceMessage) {
    const { bytes, type = 'application/octet-stream', duration = 0, waveform = [], name } = message.recording;
    checkMediaSize(bytes.length);
    const media: Media = {
      type,
      name: name?.toWellFormed(),
      size: bytes.length,
      duration: Math.round(duration),
      waveform: [...waveform],
      sha256: await sha256(bytes),
    };
    // A detour through JSON turns a NaN into null, which the body's schema then names.
    return { body: toCanonical(JSON.parse(JSON.stringify({ salt, media })) as object), media: bytes };
  }
  return { body: toCanonical({ salt }) };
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
