import { Transfers } from '../../../server/app/Transfers.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { useChat } from './ChatContext.ts';

/** Reads how far the open chat's media has got, and again whenever it gets further. */
export function useTransfers<T>(key: string, read: (transfers: Transfers) => Promise<T>): T | undefined {
  const { me, conversation } = useChat();
  const transfers = new Transfers(useServer(), me.id, conversation.chat.id);
  return useLive(
    key,
    () => read(transfers),
    (change) => transfers.changedBy(change),
  );
}
