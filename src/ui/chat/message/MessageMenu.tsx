import { Ellipsis } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TransitThread } from '../../../server/app/vocabulary.ts';
import { ExportLabel } from '../../evidence/export/ExportLabel.tsx';
import { IconMenu, MenuItem } from '../../kit/controls/Menu.tsx';
import { useReacting } from '../../session/chat/useReacting.ts';
import { EXPORT, type MessageAction } from './messageActions.ts';
import { MoreReactions } from './MoreReactions.tsx';
import './messageMenu.css';

const EMOJI = ['👍', '❤️', '😂', '😮', '😢', '🙏'];

export function MessageMenu({
  thread,
  actions,
  tabIndex,
}: {
  thread: TransitThread | undefined;
  actions: MessageAction[];
  tabIndex: number;
}): ReactNode {
  return (
    <div className="bubble-menu">
      <IconMenu icon={Ellipsis} label="Message actions" tabIndex={tabIndex}>
        {thread && <EmojiRow thread={thread} />}
        <Actions actions={actions} group="everyday" />
        <Actions actions={actions} />
        <Actions actions={actions} group="undoing" />
      </IconMenu>
    </div>
  );
}

function Actions({
  actions,
  group,
}: {
  actions: MessageAction[];
  group?: MessageAction['group'];
}): ReactNode {
  return (
    <div className="menu-group" data-group={group}>
      {actions.map(
        ({ label, icon, run, ...action }) =>
          action.group === group && (
            <MenuItem key={label} icon={icon} onClick={run}>
              {label === EXPORT ? <ExportLabel what="as proof" /> : label}
            </MenuItem>
          ),
      )}
    </div>
  );
}

function EmojiRow({ thread }: { thread: TransitThread }): ReactNode {
  const { chosen, toggle } = useReacting(thread);
  if (!toggle) return null;
  return (
    <div className="emoji-row" role="group" aria-label="React">
      {EMOJI.map((emoji) => (
        <MenuItem
          key={emoji}
          role="menuitemradio"
          aria-checked={emoji === chosen}
          onClick={() => toggle(emoji)}
        >
          {emoji}
        </MenuItem>
      ))}
      <MoreReactions thread={thread} />
    </div>
  );
}
