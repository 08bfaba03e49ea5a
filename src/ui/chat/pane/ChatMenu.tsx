import { Ban, Bell, BellOff, Contact, EllipsisVertical, FileDown, Users } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { setRelation, updateUser } from '../../../core/identity/choices.ts';
import { messageOf } from '../../../error.ts';
import { IconMenu, MenuItem } from '../../kit/controls/Menu.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useCore } from '../../session/live/core.ts';
import { navigate } from '../../session/tab/route.ts';
import { ExportDialog } from './screens.ts';

/** `linked` is whether this is the current user's end, whose pages the address can lead to. */
export function ChatMenu({
  linked,
  onProblem,
}: {
  linked: boolean;
  onProblem: (problem: string) => void;
}): ReactNode {
  const core = useCore();
  const { me, conversation } = useChat();
  const { chat, group, to, relation } = conversation;
  const [exporting, setExporting] = useState(false);
  const muted = me.muted.includes(chat.id);

  const report = (error: unknown): void => onProblem(messageOf(error));

  function toggleMute(): void {
    updateUser(core, me.id, (row) => ({
      muted: muted ? row.muted.filter((id) => id !== chat.id) : [...row.muted, chat.id],
    })).catch(report);
  }

  return (
    <>
      <IconMenu icon={EllipsisVertical} label="Chat menu">
        <MenuItem icon={FileDown} onClick={() => setExporting(true)}>
          Export proof or transcript
        </MenuItem>
        {linked && to.id !== me.id && (
          <MenuItem icon={group ? Users : Contact} onClick={() => navigate({ view: 'contact', peer: to.id })}>
            {group ? 'Group members' : 'Contact and safety number'}
          </MenuItem>
        )}
        {to.id !== me.id && (
          <MenuItem icon={muted ? Bell : BellOff} onClick={toggleMute}>
            {muted ? 'Unmute' : 'Mute'}
          </MenuItem>
        )}
        {relation === 'accepted' && (
          <MenuItem icon={Ban} onClick={() => void setRelation(core, me.id, to.id, 'blocked').catch(report)}>
            Block
          </MenuItem>
        )}
      </IconMenu>
      {exporting && <ExportDialog onClose={() => setExporting(false)} />}
    </>
  );
}
