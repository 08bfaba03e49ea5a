import { Columns2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Identity } from '../../server/Directory.ts';
import { Preference, usePreference } from '../app/preferences.ts';
import { IconButton } from '../controls/Button.tsx';
import { useMediaQuery } from '../controls/useMediaQuery.ts';
import { ChatPane } from './ChatPane.tsx';

const sideBySide = new Preference('side-by-side', 'tab');

/** The current user's end of a chat and, on a wide screen, the other end beside it. */
export function ChatView({ me, peer }: { me: Identity; peer: Identity }): ReactNode {
  const possible = useMediaQuery('(width >= 64rem)') && peer.local;
  const both = usePreference(sideBySide) !== undefined && possible;
  const toggle = possible && (
    <IconButton
      icon={Columns2}
      label="Side by side"
      aria-pressed={both}
      onClick={() => sideBySide.set(both ? undefined : 'on')}
    />
  );
  return (
    <>
      <ChatPane
        key={`${me.id} ${peer.id}`}
        me={me}
        peer={peer}
        role={both ? 'first' : 'only'}
        actions={toggle}
      />
      {both && <ChatPane key={`other ${peer.id} ${me.id}`} me={peer} peer={me} role="second" />}
    </>
  );
}
