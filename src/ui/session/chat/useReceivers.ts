import { useMemo } from 'react';
import type { Party } from '../../../messages/statement.ts';
import { useChat } from './ChatContext.ts';

/** Names anyone who is or was in the chat, as its rosters do: a member need not be a contact. */
export function useReceivers(): (id: string) => Party {
  const { rosters, to } = useChat().conversation;
  return useMemo(() => {
    const members = [...(rosters?.values() ?? [])].flatMap((roster) => roster.members);
    const byId = new Map<string, Party>([to, ...members].map((each) => [each.id, each]));
    return (id) => byId.get(id) ?? { id, name: id.slice(0, 8) };
  }, [rosters, to]);
}
