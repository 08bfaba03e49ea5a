import './chat.css';
import { Contact, EllipsisVertical, FileDown } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Identity } from '../../server/Directory.ts';
import { navigate } from '../app/route.ts';
import { ExportDialog } from '../app/screens.ts';
import { Composer } from '../composer/Composer.tsx';
import { verification } from '../contact/verification.ts';
import { IconMenu, MenuItem } from '../controls/Menu.tsx';
import { Notice } from '../controls/Notice.tsx';
import { Pane } from '../controls/Pane.tsx';
import { Timeline } from '../timeline/Timeline.tsx';
import { LookalikeWarning } from '../users/LookalikeWarning.tsx';
import { player } from '../voice/player.ts';
import { ChatTitle, SideTitle } from './ChatTitle.tsx';

interface Props {
  me: Identity;
  peer: Identity;
  /** Its part in the side-by-side view. */
  role: 'only' | 'first' | 'second';
  actions?: ReactNode;
}

export function ChatPane({ me, peer, role, actions }: Props): ReactNode {
  const [exporting, setExporting] = useState<{ position?: number }>();
  const closed = whyClosed(me, peer);
  // Its controls go with the chat, so a note must not play on.
  useEffect(() => () => player.stop(), []);

  const head = (
    <>
      {role === 'only' ? <ChatTitle me={me} peer={peer} /> : <SideTitle me={me} peer={peer} />}
      <div className="chat-actions">
        {actions}
        <IconMenu icon={EllipsisVertical} label="Chat menu">
          <MenuItem icon={FileDown} onClick={() => setExporting({})}>
            Export proof or transcript
          </MenuItem>
          {role !== 'second' && (
            <MenuItem icon={Contact} onClick={() => navigate({ view: 'contact', peer: peer.id })}>
              Contact and safety number
            </MenuItem>
          )}
        </IconMenu>
      </div>
    </>
  );
  return (
    <Pane label={role === 'only' ? `Chat with ${peer.name}` : `${me.name}’s side`} head={head}>
      <div className="chat-notices">
        <LookalikeWarning user={peer} />
        {verification(me, peer) === 'changed' && (
          <Notice tone="caution">This contact’s key has changed since you verified it.</Notice>
        )}
      </div>
      <Timeline me={me} peer={peer} onExport={(position) => setExporting({ position })} />
      {closed ? (
        <p className="chat-closed soft">{closed}</p>
      ) : (
        <Composer me={me} peer={peer} takesFocus={role !== 'second'} />
      )}
      {exporting && (
        <ExportDialog me={me} peer={peer} {...exporting} onClose={() => setExporting(undefined)} />
      )}
    </Pane>
  );
}

function whyClosed(me: Identity, peer: Identity): string | undefined {
  if (me.keyring && !me.key) return 'Your key is revoked, so you can read this chat but not write in it.';
  return peer.local
    ? undefined
    : 'This user is no longer in this browser. You can still read and export the chat.';
}
