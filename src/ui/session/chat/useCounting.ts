import type { Spoken } from '../../../rules/history.ts';
import { Messages } from '../../../server/app/Messages.ts';
import { useLive } from '../live/useLive.ts';
import { useChat } from './ChatContext.ts';
import { whyUncounted } from './whyUncounted.ts';

/** Whether an answer counts, once that has been read. */
export function useCounting(answer: Spoken): { whyNot: string | undefined } | undefined {
  const { view } = useChat().conversation;
  return useLive(
    answer.id,
    async (server) => ({ whyNot: await whyUncounted(new Messages(server, view), answer) }),
    ({ chats, users }) => users || chats.includes(view.chat),
  );
}
