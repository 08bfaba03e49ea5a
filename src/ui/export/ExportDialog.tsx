import './export.css';
import { useState, type ReactNode } from 'react';
import { chatId } from '../../messages/chain.ts';
import type { Party } from '../../messages/statement.ts';
import { Button } from '../controls/Button.tsx';
import { Radios } from '../controls/Choice.tsx';
import { Dialog } from '../controls/Dialog.tsx';
import { download } from '../controls/download.ts';
import { Notice } from '../controls/Notice.tsx';
import { JobStatus } from '../jobs/JobStatus.tsx';
import { useJob } from '../jobs/useJob.ts';
import { ExportPicker } from './ExportPicker.tsx';
import { useExportChoice } from './useExportChoice.ts';

const SCOPES = [
  ['message', 'This message'],
  ['range', 'A range'],
  ['chat', 'The whole chat'],
] as const;

const SAVED = {
  proof:
    'The proof is in your downloads. Whoever checks it also needs the signers’ fingerprints, from the signers themselves.',
  transcript: 'The transcript is in your downloads. It is for reading and printing, and is not the proof.',
};

interface Props {
  me: Party;
  peer: Party;
  /** The message that the export was started from. */
  position?: number;
  onClose: () => void;
}

export function ExportDialog({ me, peer, position, onClose }: Props): ReactNode {
  const choice = useExportChoice(chatId(me.id, peer.id), position);
  const job = useJob();
  const [saved, setSaved] = useState<keyof typeof SAVED>();
  if (!choice) return null;
  const { selection } = choice;
  const title = `${me.name} and ${peer.name}`;

  function save(kind: keyof typeof SAVED): void {
    setSaved(undefined);
    job.start(async (run) => {
      const name = `${title} ${new Date().toISOString().slice(0, 10)} ${kind}`;
      if (kind === 'proof')
        download(`${name}.zip`, await run('exportProof', { id: me.id, name: me.name }, selection));
      else download(`${name}.html`, await run('exportTranscript', title, selection));
      setSaved(kind);
    });
  }

  return (
    <Dialog title="Export" wide onClose={onClose}>
      <p className="soft">A proof is a ZIP file that anyone can check, in this app or with openssl alone.</p>
      <Radios
        label="What to export"
        value={choice.scope}
        options={SCOPES.slice(position === undefined ? 1 : 0)}
        onChange={choice.setScope}
      />
      <ExportPicker choice={choice} />
      <JobStatus job={job} label="Exporting" />
      <div role="status">{saved && <Notice tone="good">{SAVED[saved]}</Notice>}</div>
      <div className="actions end">
        <Button onClick={() => save('transcript')}>Save transcript</Button>
        <Button tone="primary" onClick={() => save('proof')}>
          Save proof
        </Button>
      </div>
    </Dialog>
  );
}
