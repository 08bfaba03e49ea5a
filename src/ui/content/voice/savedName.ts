import type { VoiceMedia } from '../../../messages/body.ts';
import { mediaExtension } from '../../../messages/mediaExtension.ts';
import type { Statement } from '../../../messages/statement.ts';
import { splitName } from '../../kit/format/splitName.ts';

const SOUND_ENDING = /^\.(web[ma]|mka|og[ga]|opus|m4[ab]|mp[34]|wave?|flac|aac)$/i;

/** A note that came from a file keeps its name. The sender chose that, so it gains a sound's ending if it has another. */
export function savedName({ name, type }: VoiceMedia, { from, time }: Statement): string {
  if (name && SOUND_ENDING.test(splitName(name).ending)) return name;
  const moment = time.slice(0, 19).replace('T', ' ').replaceAll(':', '.');
  return `${name || `Voice from ${from.name} ${moment}`}.${mediaExtension(type)}`;
}
