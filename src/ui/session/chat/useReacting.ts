import { isComposed } from '../../../messages/body.ts';
import type { Thread } from '../../../rules/thread.ts';
import { useChat } from './ChatContext.ts';

export interface Reacting {
  /** The user's own reaction to the newest version. */
  chosen: string | undefined;
  /** Sets a reaction, or takes it back if it is the chosen one. Absent where the user cannot react. */
  toggle: ((emoji: string) => void) | undefined;
}

export function useReacting({ versions, latest, reactions, withdrawn }: Thread): Reacting {
  const { me, writable, react } = useChat();
  const chosen = reactions.find(({ from, current }) => current && from.id === me.id)?.emoji;
  const toggle = (emoji: string): void => react(latest.id, emoji === chosen ? '' : emoji);
  return {
    chosen,
    toggle: writable && !withdrawn && isComposed(versions[0]?.statement.type ?? '') ? toggle : undefined,
  };
}
