import { Records } from '../../../server/app/Records.ts';
import type { Entry } from '../../../server/app/vocabulary.ts';
import { chatOn } from '../live/chatOn.ts';
import { useServer } from '../live/useServer.ts';
import { useChat } from './ChatContext.ts';

export interface TakingBack {
  withdraw: (id: string) => Promise<void>;
  erase: (entry: Entry) => Promise<void>;
}

export function useTakingBack(): TakingBack {
  const server = useServer();
  const { route, typing } = useChat();
  return {
    withdraw: (id) => chatOn(server, route).withdraw(id),
    erase(entry) {
      if (typing.state.draft.editing?.id === entry.row?.id) typing.set({ editing: undefined });
      return new Records(server).erase(entry.order);
    },
  };
}
