import { Calendar } from '../../../server/app/Calendar.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { useChat } from './ChatContext.ts';

/** A date field also gives nothing, and years of six digits. */
const DAY = /^(?!0000|9999)\d{4}-\d\d-\d\d$/;

export interface Day {
  /** The time that the message claims which a jump would lead to. */
  leadsTo: string | undefined;
  /** Gives that message's position, or throws the reason that there is none. */
  find: () => Promise<number>;
}

export function useDay(day: string): Day {
  const calendar = new Calendar(useServer(), useChat().conversation.view);
  const found = useLive(
    day,
    async () => ({ day, time: DAY.test(day) ? (await calendar.find(day))?.time : undefined }),
    () => false,
  );
  return {
    leadsTo: found?.day === day ? found.time : undefined,
    async find() {
      if (!DAY.test(day)) throw new Error('Give a day, a month and a year.');
      const message = await calendar.find(day);
      if (!message) throw new Error('This chat has no messages yet.');
      return message.position;
    },
  };
}
