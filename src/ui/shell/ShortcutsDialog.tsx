import type { ReactNode } from 'react';
import { useEnterSends } from '../kit/browser/enterKey.ts';
import { Dialog } from '../kit/controls/Dialog.tsx';
import { Fact, Facts } from '../kit/controls/Facts.tsx';

const COMMAND = /Mac|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

const shortcutsFor = (enterSends: boolean): Record<string, [keys: string, action: string][]> => ({
  Anywhere: [
    [`${COMMAND} K`, 'Search'],
    ['Alt ↑ ↓', 'Previous or next chat'],
    [`${COMMAND} /`, 'This list'],
  ],
  'In the list': [
    ['Shift F10', 'Pin, archive or delete a chat'],
    ['↑ ↓ Enter', 'Choose a search result'],
  ],
  'While writing': [
    [enterSends ? 'Enter' : `${COMMAND} Enter`, 'Send'],
    [enterSends ? 'Shift Enter' : 'Enter', 'New line'],
    ['@', 'Mention a member of the group'],
    ['Esc', 'Cancel a reply, edit or request'],
    ['Shift Tab', 'Back to the messages'],
  ],
  'On a message': [
    ['↑ ↓ Home End', 'Move between messages'],
    ['Tab', 'Its seal, menu and other controls'],
    ['R', 'Reply'],
    ['E', 'Edit'],
    ['S', 'Select it, then more with Space or Shift ↑ ↓'],
    ['← →', 'Seek, on a waveform'],
  ],
});

export function ShortcutsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const enterSends = useEnterSends();
  return (
    <Dialog title="Keyboard shortcuts" onClose={onClose}>
      {Object.entries(shortcutsFor(enterSends)).map(([where, shortcuts]) => (
        <div key={where} className="stack tight">
          <h3>{where}</h3>
          <Facts>
            {shortcuts.map(([keys, action]) => (
              <Fact key={keys} term={keys}>
                {action}
              </Fact>
            ))}
          </Facts>
        </div>
      ))}
    </Dialog>
  );
}
