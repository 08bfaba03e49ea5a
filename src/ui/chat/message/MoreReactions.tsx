import { SmilePlus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TransitThread } from '../../../server/app/vocabulary.ts';
import { MenuItem } from '../../kit/controls/Menu.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';

/** Leads from a menu's few emoji to all of them. */
export function MoreReactions({ thread }: { thread: TransitThread }): ReactNode {
  const { history, openDialog } = useChat();
  function open(): void {
    const id = thread.versions[0]?.id;
    const entry = history.state.items.find((item) => !('missing' in item) && item.verified?.id === id);
    if (entry && !('missing' in entry)) openDialog('react', { ...entry, thread });
  }
  return <MenuItem icon={SmilePlus} aria-label="More emoji" title="More emoji" onClick={open} />;
}
