import { Receipts } from '../../../server/app/Receipts.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { useChat } from './ChatContext.ts';

export function useIsReceiving(): boolean | undefined {
  const receipts = new Receipts(useServer(), useChat().route);
  return useLive(
    '',
    () => receipts.isReceiving(),
    (change) => receipts.receivedBy(change),
  );
}
