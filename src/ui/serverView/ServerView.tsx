import type { ReactNode } from 'react';
import { Pane } from '../kit/controls/Pane.tsx';
import { Tabs } from '../kit/controls/Tabs.tsx';
import { navigate } from '../session/tab/route.ts';
import { CheatPanel } from './CheatPanel.tsx';
import { MessagesPanel } from './MessagesPanel.tsx';
import { RefusalsPanel } from './RefusalsPanel.tsx';
import { UsersPanel } from './UsersPanel.tsx';
import './server.css';

const TABS = [
  ['messages', 'Messages'],
  ['users', 'Users'],
  ['refused', 'Refused'],
  ['cheat', 'Try to cheat'],
] as const;

const PANELS = { messages: MessagesPanel, users: UsersPanel, refused: RefusalsPanel, cheat: CheatPanel };

export function ServerView({ tab }: { tab: string }): ReactNode {
  const [current] = TABS.find(([id]) => id === tab) ?? TABS[0];
  const Panel = PANELS[current];
  const head = (
    <div className="pane-title">
      <h2>Server</h2>
      <span className="soft truncate">Runs in this page and checks every message</span>
    </div>
  );
  return (
    <Pane label="Server" head={head}>
      <Tabs
        label="Server"
        tabs={TABS}
        current={current}
        onChange={(next) => navigate({ view: 'server', tab: next }, { replace: true })}
      >
        <Panel />
      </Tabs>
    </Pane>
  );
}
