import { createContext, useContext } from 'react';
import type { Conversation, Identity, Route, ThreadedEntry } from '../../../server/app/vocabulary.ts';
import type { Typing } from '../drafts/Typing.ts';
import type { History } from './History.ts';

export type MessageDialog =
  | 'details'
  | 'versions'
  | 'react'
  | 'signatures'
  | 'export'
  | 'forward'
  | 'withdraw'
  | 'erase'
  | 'approved'
  | 'declined'
  | 'standBy'
  | 'histories'
  | 'date';

/** One user's end of one chat, and what its messages can ask of it. */
export interface ChatScope {
  me: Identity;
  conversation: Conversation;
  route: Route;
  writable: boolean;
  /** Whether anyone in it is on another device. */
  remote: boolean;
  history: History;
  typing: Typing;
  /** Sets or, with an empty emoji, takes back a reaction to one version. A refusal is shown above the chat. */
  react: (version: string, emoji: string) => void;
  /** Or begins a selection with the message. */
  openDialog: (kind: MessageDialog | 'select', entry: ThreadedEntry) => void;
  showProblem: (problem: string) => void;
}

export const ChatContext = createContext<ChatScope | undefined>(undefined);

export function useChat(): ChatScope {
  const scope = useContext(ChatContext);
  if (!scope) throw new Error('useChat needs a ChatContext');
  return scope;
}
