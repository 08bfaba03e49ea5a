import {
  CircleCheck,
  Copy,
  Eraser,
  FileDown,
  FileSignature,
  Forward,
  History,
  MessageSquareX,
  Pencil,
  Reply,
  Signature,
  type LucideIcon,
} from 'lucide-react';
import { isComposed, textOf } from '../../../messages/body.ts';
import { isErasable } from '../../../server/app/entryFacts.ts';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { isComing } from '../../session/chat/absence.ts';
import type { ChatScope } from '../../session/chat/ChatContext.ts';
import { disputedPart, isTakenBack } from '../../session/chat/disputedPart.ts';
import { enclosureOf } from '../../session/evidence/enclosures.ts';

export const EXPORT = 'Export as proof';

export interface MessageAction {
  label: string;
  icon: LucideIcon;
  /** Where it stands in the menu: with the everyday ones at the top, or apart at the end. */
  group?: 'everyday' | 'undoing';
  /** Runs it while the message has focus. */
  key?: string;
  run: () => void;
}

/** What this user can do with this message. The Server enforces the same rights. */
export function actionsFor(
  { me, writable, typing, openDialog, showProblem }: ChatScope,
  entry: ThreadedEntry,
): MessageAction[] {
  const { verified, thread } = entry;
  const erase: MessageAction = {
    label: 'Erase from this device',
    icon: Eraser,
    group: 'undoing',
    run: () => openDialog('erase', entry),
  };
  if (!verified || !thread) return isErasable(entry) ? [erase] : [];
  const { content, latest, versions, withdrawn } = thread;
  const present = isComposed(verified.statement.type) && content.kind !== 'absent' && !isComing(thread);
  const live = writable && isComposed(verified.statement.type) && !withdrawn;
  const mine = verified.statement.from.id === me.id;
  const editing = { id: verified.id, text: textOf(content) ?? '' };
  const actions: (MessageAction | false)[] = [
    live &&
      present && {
        label: 'Reply',
        icon: Reply,
        group: 'everyday',
        key: 'r',
        run: () => typing.begin({ replyTo: latest.id }),
      },
    live &&
      present &&
      mine &&
      !entry.forward?.original &&
      content.kind !== 'voice' && {
        label: 'Edit',
        icon: Pencil,
        group: 'everyday',
        key: 'e',
        run: () => typing.begin({ editing }),
      },
    // Bare words name nobody. A forward's are another person's, and are copied with their name by selecting it.
    present &&
      !!editing.text &&
      !entry.forward?.original &&
      !isTakenBack(thread) && {
        label: 'Copy',
        icon: Copy,
        group: 'everyday',
        run: () =>
          void navigator.clipboard
            .writeText(editing.text)
            .catch(() => showProblem('The browser refused to copy.')),
      },
    {
      label: 'Select',
      icon: CircleCheck,
      group: 'everyday',
      key: 's',
      run: () => openDialog('select', entry),
    },
    present &&
      !!me.key && { label: 'Forward with proof', icon: Forward, run: () => openDialog('forward', entry) },
    versions.length > 1 && {
      label: 'Show versions',
      icon: History,
      run: () => openDialog('versions', entry),
    },
    !!enclosureOf(entry) && {
      label: 'Check or sign',
      icon: FileSignature,
      run: () => openDialog('signatures', entry),
    },
    writable &&
      mine &&
      !!disputedPart(thread) && {
        label: 'Stand by this',
        icon: Signature,
        run: () => openDialog('standBy', entry),
      },
    { label: EXPORT, icon: FileDown, run: () => openDialog('export', entry) },
    live &&
      mine && {
        label: 'Withdraw',
        icon: MessageSquareX,
        group: 'undoing',
        run: () => openDialog('withdraw', entry),
      },
    present && erase,
  ];
  return actions.filter((action) => action !== false);
}
