import { Archive, ArchiveRestore, Mail, MailOpen, Pin, PinOff, Trash2 } from 'lucide-react';
import { useContext, useLayoutEffect, useRef, type ReactNode } from 'react';
import { messageOf } from '../../../error.ts';
import type { Conversation, Identity } from '../../../server/app/vocabulary.ts';
import { MenuItem } from '../../kit/controls/Menu.tsx';
import { useChoices } from '../../session/people/useChoices.ts';
import { navigate, useRoute } from '../../session/tab/route.ts';
import { DeleteContext } from './DeleteContext.ts';
import { keepInWindow } from './keepInWindow.ts';

interface Props {
  me: Identity;
  conversation: Conversation;
  onProblem: (problem: string) => void;
}

/** The same in a row's menu and in the chat's. */
export function TidyingItems({ me, conversation, onProblem }: Props): ReactNode {
  const { chat, to, pinned, archived, relation } = conversation;
  const choices = useChoices(me);
  const route = useRoute();
  const askToDelete = useContext(DeleteContext);
  const marked = !!me.markedUnread?.includes(chat.id);
  const first = useRef<HTMLButtonElement>(null);
  // The menu may have been placed before these had loaded.
  useLayoutEffect(() => keepInWindow(first.current?.closest('[popover]')), []);

  function choose(choice: Promise<void>, closesChat = false): void {
    if (closesChat && 'peer' in route && route.peer === to.id) navigate({ view: 'home' }, { replace: true });
    choice.catch((error: unknown) => onProblem(messageOf(error)));
  }

  return (
    <>
      <MenuItem
        ref={first}
        icon={pinned ? PinOff : Pin}
        onClick={() => choose(choices.setPinned(chat.id, !pinned))}
      >
        {pinned ? 'Unpin' : 'Pin'}
      </MenuItem>
      {!chat.unread[me.id] && (
        <MenuItem
          icon={marked ? MailOpen : Mail}
          onClick={() => choose(choices.setMarkedUnread(chat.id, !marked), !marked)}
        >
          {marked ? 'Mark as read' : 'Mark as unread'}
        </MenuItem>
      )}
      <MenuItem
        icon={archived ? ArchiveRestore : Archive}
        onClick={() => choose(choices.setArchived(chat.id, !archived), !archived)}
      >
        {archived ? 'Unarchive' : 'Archive'}
      </MenuItem>
      {relation !== 'request' && (
        <MenuItem icon={Trash2} onClick={() => askToDelete(chat.id)}>
          Delete chat
        </MenuItem>
      )}
    </>
  );
}
