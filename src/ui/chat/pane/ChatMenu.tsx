import {
  Ban,
  Bell,
  BellOff,
  Calendar,
  Contact,
  EllipsisVertical,
  FileDown,
  Images,
  Users,
} from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { messageOf } from '../../../error.ts';
import { ExportLabel } from '../../evidence/export/ExportLabel.tsx';
import { IconMenu, MenuItem } from '../../kit/controls/Menu.tsx';
import { onDemand } from '../../kit/controls/onDemand.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useChoices } from '../../session/people/useChoices.ts';
import { navigate } from '../../session/tab/route.ts';
import { TidyingItems } from '../tidying/screens.ts';
import { DateDialog, ExportDialog } from './screens.ts';

const SharedDialog = onDemand(async () => (await import('../shared/SharedDialog.tsx')).SharedDialog);

/** `linked` is whether this is the current user's end, whose pages the address can lead to. */
export function ChatMenu({
  linked,
  onProblem,
}: {
  linked: boolean;
  onProblem: (problem: string) => void;
}): ReactNode {
  const { me, conversation } = useChat();
  const choices = useChoices(me);
  const { chat, group, to, relation } = conversation;
  const [exporting, setExporting] = useState(false);
  const [dating, setDating] = useState(false);
  const [browsing, setBrowsing] = useState(false);
  const muted = me.muted.includes(chat.id);

  const report = (error: unknown): void => onProblem(messageOf(error));

  return (
    <>
      <IconMenu icon={EllipsisVertical} label="Chat menu">
        <div className="menu-group">
          <MenuItem icon={FileDown} onClick={() => setExporting(true)}>
            <ExportLabel what="proof or transcript" />
          </MenuItem>
          <MenuItem icon={Calendar} onClick={() => setDating(true)}>
            Jump to a date
          </MenuItem>
          <MenuItem icon={Images} onClick={() => setBrowsing(true)}>
            Pictures, files and links
          </MenuItem>
        </div>
        <div className="menu-group">
          {linked && to.id !== me.id && (
            <MenuItem
              icon={group ? Users : Contact}
              onClick={() => navigate({ view: 'contact', peer: to.id })}
            >
              {group ? 'Group members' : 'Contact and safety number'}
            </MenuItem>
          )}
          {to.id !== me.id && (
            <MenuItem
              icon={muted ? Bell : BellOff}
              onClick={() => void choices.setMuted(chat.id, !muted).catch(report)}
            >
              {muted ? 'Unmute' : 'Mute'}
            </MenuItem>
          )}
          {relation === 'accepted' && (
            <MenuItem icon={Ban} onClick={() => void choices.setRelation(to.id, 'blocked').catch(report)}>
              Block
            </MenuItem>
          )}
        </div>
        <div className="menu-group">{linked && <TidyingItems {...{ me, conversation, onProblem }} />}</div>
      </IconMenu>
      {exporting && <ExportDialog onClose={() => setExporting(false)} />}
      {dating && <DateDialog onClose={() => setDating(false)} />}
      {browsing && <SharedDialog onClose={() => setBrowsing(false)} />}
    </>
  );
}
