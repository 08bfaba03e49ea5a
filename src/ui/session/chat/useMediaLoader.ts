import type { Bytes } from '../../../crypto/bytes.ts';
import type { Media } from '../../../messages/body.ts';
import { Messages } from '../../../server/app/Messages.ts';
import { useServer } from '../live/useServer.ts';
import { useChat } from './ChatContext.ts';

/** Gives a statement's stored media only if it is what the body names. */
export function useMediaLoader(): (id: string, media: Media) => Promise<Bytes> {
  const messages = new Messages(useServer(), useChat().conversation.view);
  return (id, media) => messages.media(id, media);
}
