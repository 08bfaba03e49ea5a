import type { Spoken } from '../../../rules/history.ts';
import { Messages } from '../../../server/app/Messages.ts';
import { useLive } from '../live/useLive.ts';
import { useChat } from './ChatContext.ts';
import { whyUncounted } from './whyUncounted.ts';

/** Whether an answer counts, once that has been read. Of one whose request is `deleted`, nothing here can tell. */
export function useCounting(answer: Spoken): { whyNot?: string; deleted?: boolean } | undefined {
  const { me, conversation } = useChat();
  const { view } = conversation;
  return useLive(
    answer.id,
    async (server) => {
      const messages = new Messages(server, view);
      if (await messages.concernsDeleted(answer, me.id)) return { deleted: true };
      return { whyNot: await whyUncounted(messages, answer) };
    },
    ({ chats, users }) => users || chats.includes(view.chat),
  );
}
