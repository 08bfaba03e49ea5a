import type { Core } from '../../../core/stored/Core.ts';
import { deliver, type Route } from '../../../core/writing/sending.ts';
import { toBytes } from '../../../crypto/bytes.ts';
import { download } from '../../kit/browser/download.ts';
import { describeFile } from '../drafts/describeFile.ts';

/** Where a signature, request or certificate goes once it is made. */
export interface Output {
  verb: 'save' | 'send';
  put: (name: string, data: Uint8Array | string) => Promise<void>;
}

export const TO_DISK: Output = { verb: 'save', put: (name, data) => Promise.resolve(download(name, data)) };

export function toChat(core: Core, route: Route, replyTo?: string): Output {
  async function put(name: string, data: Uint8Array | string): Promise<void> {
    const { media, bytes } = await describeFile(new File([toBytes(data)], name), {});
    await deliver(core, route, () => ({ type: 'file', fields: { media, replyTo }, media: bytes }));
  }
  return { verb: 'send', put };
}

/** Goes on to something else once the file is out. */
export function followedBy({ verb, put }: Output, next: () => void): Output {
  return { verb, put: (name, data) => put(name, data).then(next) };
}
