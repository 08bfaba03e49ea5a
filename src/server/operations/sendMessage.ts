import type { Core } from '../../core/stored/Core.ts';
import { deliver, type Route } from '../../core/writing/sending.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { CountersignError } from '../../error.ts';
import { toPayload, type Payload } from '../../messages/conversion.ts';
import { checkMediaSize, checkText } from '../../messages/limits.ts';
import { VoiceMessage } from '../../messages/VoiceMessage.ts';
import type { Outgoing } from '../Outgoing.ts';
import { binaryIn, fieldsIn, stringIn, wrongArgument } from './arguments.ts';
import { findItem } from './findItem.ts';
import { openWayTo } from './openWayTo.ts';

const FIELDS = ['text', 'file', 'replyTo', 'approval', 'attachment', 'voice', 'signal'];
const MEDIA_TYPE = /^(?=.{3,200}$)[\w.+-]+\/[\w.+-]+(;[ -~]*)?$/;

export async function sendMessage(core: Core, route: Route, message: Outgoing): Promise<string> {
  fieldsIn(message, 'message', FIELDS);
  const { replyTo, signal } = message;
  const payload = await payloadOf(route, message);
  if (replyTo !== undefined) await findItem(core, route, replyTo, 'replyTo');
  signal?.throwIfAborted();
  await openWayTo(core, route);
  return deliver(core, route, () => ({ ...payload, fields: { ...payload.fields, replyTo } }), signal);
}

async function payloadOf({ from, to }: Route, message: Outgoing): Promise<Payload> {
  const { text, file, approval = false, voice } = message;
  if (voice) return toPayload(new VoiceMessage(from.name, to.name, voice));
  if (typeof approval !== 'boolean') throw wrongArgument('approval', 'true or false');
  const attachment = file === undefined ? message.attachment : await described(file);
  const words = attachment && (text === undefined || text === '') ? undefined : stringIn(text, 'text');
  if (words !== undefined) checkText(words);
  const fields = { text: words, approval: approval || undefined };
  if (!attachment) return { type: 'text', fields };
  return { type: 'file', fields: { ...fields, media: attachment.media }, media: attachment.bytes };
}

async function described(file: unknown): Promise<Outgoing['attachment']> {
  const given = fieldsIn(file, 'file');
  const name = stringIn(given.name, 'file.name');
  if (name === '' || name.length > 255 || !name.isWellFormed())
    throw wrongArgument('file.name', 'a text of 1 to 255 characters');
  // A browser's File has an empty type if it does not know one.
  const own = given.bytes instanceof Blob && MEDIA_TYPE.test(given.bytes.type) ? given.bytes.type : '';
  const type = stringIn(given.type ?? own, 'file.type') || 'application/octet-stream';
  if (!MEDIA_TYPE.test(type)) throw wrongArgument('file.type', 'a media type such as application/pdf');
  const content = binaryIn(given.bytes, 'file.bytes');
  const size = content instanceof Blob ? content.size : content.length;
  if (size === 0) throw wrongArgument('file.bytes', 'at least one byte');
  checkMediaSize(size);
  const bytes =
    content instanceof Blob ? new Uint8Array(await content.arrayBuffer().catch(unreadable)) : content;
  return { bytes, media: { name, type, size, sha256: await sha256(bytes) } };
}

function unreadable(cause: unknown): never {
  throw new CountersignError('unreadable-file', '`file.bytes` could not be read.', { cause });
}
