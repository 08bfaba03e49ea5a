import './export.css';
import type { ReactNode } from 'react';
import type { View } from '../../server/groups.ts';
import { useChat } from '../chat/ChatContext.ts';
import { Button } from '../controls/Button.tsx';
import { Radios } from '../controls/Choice.tsx';
import { Dialog } from '../controls/Dialog.tsx';
import { Notice } from '../controls/Notice.tsx';
import { JobStatus } from '../jobs/JobStatus.tsx';
import { ExportPicker } from './ExportPicker.tsx';
import { useExportChoice } from './useExportChoice.ts';
import { useSaving } from './useSaving.ts';

/** Someone who joined a group twice exports one stretch at a time. */
const scopes = ({ spans }: View): readonly (readonly ['message' | 'range' | 'chat', string])[] => [
  ['message', 'This message'],
  ['range', 'A range'],
  ['chat', spans.length > 1 ? 'Since you last joined' : 'The whole chat'],
];

const SAVED = {
  proof:
    'The proof is in your downloads. Whoever checks it also needs the signers’ fingerprints, from the signers themselves.',
  transcript: 'The transcript is in your downloads. It is for reading and printing, and is not the proof.',
};

/** `position` is the message that the export was started from. */
export function ExportDialog({ position, onClose }: { position?: number; onClose: () => void }): ReactNode {
  const { view } = useChat().conversation;
  const choice = useExportChoice(view, position);
  const { job, saved, save } = useSaving();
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
      <div role="status">{saved && <Notice tone="good">{SAVED[saved]}</Notice>}</div>
      <div className="actions end">
        <Button onClick={() => save('transcript', choice.selection)}>Save transcript</Button>
        <Button tone="primary" onClick={() => save('proof', choice.selection)}>
          Save proof
        </Button>
      </div>
    </Dialog>
  );
}
