import type { ReactNode } from 'react';
import type { View } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Radios } from '../../kit/controls/Choice.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useExportChoice } from '../../session/evidence/useExportChoice.ts';
import { useSaving } from '../../session/evidence/useSaving.ts';
import { ExportPicker } from './ExportPicker.tsx';
import { SavedNotice } from './SavedNotice.tsx';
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
  const { job, saved, leftOut, unwitnessed, save } = useSaving();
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
      <JobStatus job={job} label="Exporting" />
      <SavedNotice saved={saved} leftOut={leftOut} unwitnessed={unwitnessed} />
      <div className="actions end">
        <Button onClick={() => save('transcript', choice.selection)}>Save transcript</Button>
        <Button tone="primary" onClick={() => save('proof', choice.selection)}>
          Save proof
        </Button>
      </div>
    </Dialog>
  );
}
