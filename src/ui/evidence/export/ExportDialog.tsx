import type { ReactNode } from 'react';
import type { View } from '../../../server/app/vocabulary.ts';
import { Radios } from '../../kit/controls/Choice.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useExportChoice } from '../../session/evidence/useExportChoice.ts';
import { ExportPicker } from './ExportPicker.tsx';
import { SaveButtons } from './SaveButtons.tsx';
import './export.css';

/** Someone who joined a group twice exports one stretch at a time. */
const scopes = ({ spans }: View): readonly (readonly ['message' | 'range' | 'chat', string])[] => [
  ['message', 'This message'],
  ['range', 'A range'],
  ['chat', spans.length > 1 ? 'Since you last joined' : 'The whole chat'],
];

/** `position` is the message that the export was started from. */
export function ExportDialog({ position, onClose }: { position?: number; onClose: () => void }): ReactNode {
  const { view } = useChat().conversation;
  const choice = useExportChoice(view, position);
  if (!choice) return null;

  return (
    <Dialog title="Export" wide onClose={onClose}>
      <p className="soft">A proof is a ZIP file that anyone can check, in this app or with openssl alone.</p>
      <Radios
        label="What to export"
        value={choice.scope}
        options={scopes(view).slice(position === undefined ? 1 : 0)}
        onChange={choice.setScope}
      />
      <ExportPicker choice={choice} />
      <SaveButtons selection={choice.selection} />
    </Dialog>
  );
}
