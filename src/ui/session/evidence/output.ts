import { toBytes } from '../../../crypto/bytes.ts';
import type { Route } from '../../../server/app/vocabulary.ts';
import { download } from '../../kit/browser/download.ts';
import { describeFile } from '../drafts/describeFile.ts';
import { chatOn } from '../live/chatOn.ts';
import { useServer } from '../live/useServer.ts';

/** Where a signature, request or certificate goes once it is made. */
export interface Output {
  verb: 'save' | 'send';
  put: (name: string, data: Uint8Array | string) => Promise<void>;
}

export const TO_DISK: Output = { verb: 'save', put: (name, data) => Promise.resolve(download(name, data)) };

export function useChatOutput(route: Route, replyTo?: string): Output {
  const server = useServer();
  async function put(name: string, data: Uint8Array | string): Promise<void> {
    const attachment = await describeFile(new File([toBytes(data)], name), {});
    await chatOn(server, route).send({ attachment, replyTo });
  }
  return { verb: 'send', put };
}

/** Goes on to something else once the file is out. */
export function followedBy({ verb, put }: Output, next: () => void): Output {
  return { verb, put: (name, data) => put(name, data).then(next) };
}
