import { isComposed } from '../../../messages/body.ts';
import type { TransitThread } from '../../../server/app/vocabulary.ts';
import { isComing } from './absence.ts';
import { useChat } from './ChatContext.ts';

export interface Reacting {
  /** The user's own reaction to the newest version. */
  chosen: string | undefined;
  /** Sets a reaction, or takes it back if it is the chosen one. Absent where the user cannot react. */
  toggle: ((emoji: string) => void) | undefined;
}

export function useReacting(thread: TransitThread): Reacting {
  const { versions, latest, reactions, withdrawn } = thread;
  const { me, writable, react } = useChat();
  const chosen = reactions.find(({ from, current }) => current && from.id === me.id)?.emoji;
  const toggle = (emoji: string): void => react(latest.id, emoji === chosen ? '' : emoji);
  const live = writable && !withdrawn && !isComing(thread) && isComposed(versions[0]?.statement.type ?? '');
  return { chosen, toggle: live ? toggle : undefined };
}
