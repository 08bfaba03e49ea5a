import { useState, type ReactNode } from 'react';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { Tabs } from '../../kit/controls/Tabs.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { SharedList, type SharedKind } from './SharedList.tsx';
import './shared.css';

const TABS = [
  ['image', 'Pictures'],
  ['document', 'Files'],
  ['voice', 'Voice notes'],
  ['link', 'Links'],
] as const;

/** All that was shared in a chat, by kind. */
export function SharedDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { history } = useChat();
  const [kind, setKind] = useState<SharedKind>('image');
  const name = TABS.find(([each]) => each === kind)?.[1].toLowerCase() ?? '';

  function onShow(position: number): void {
    onClose();
    history.show(position);
  }

  return (
    <Dialog title="Pictures, files and links" wide onClose={onClose}>
      <div className="shared">
        <Tabs label="Kind" tabs={TABS} current={kind} onChange={setKind}>
          <SharedList key={kind} {...{ kind, name, onShow }} />
        </Tabs>
      </div>
    </Dialog>
  );
}
