import { useContext } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { ChatContext } from '../../session/chat/ChatContext.ts';
import { useCurrentUser } from '../../session/people/currentUser.ts';
import { useUsers } from '../../session/people/users.ts';

/** Whose nicknames and confirmations apply. Side by side, each end of the chat has its own. */
export function useViewer(): Identity | undefined {
  const current = useCurrentUser(useUsers().local);
  return useContext(ChatContext)?.me ?? current;
}
