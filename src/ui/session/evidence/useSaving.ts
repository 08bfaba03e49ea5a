import { useState } from 'react';
import type { Conversation, Identity, Plan, Selection } from '../../../server/app/vocabulary.ts';
import { Witnesses } from '../../../server/app/Witnesses.ts';
import { download } from '../../kit/browser/download.ts';
import { useChat } from '../chat/ChatContext.ts';
import { useJob, type Job } from '../live/useJob.ts';
import { useServer } from '../live/useServer.ts';
import { witnessOfferTo } from '../relay/useWitnessOffer.ts';

export type ExportKind = 'proof' | 'transcript';

export interface Saving {
  job: Job;
  saved: ExportKind | undefined;
  /** Of the proof that was just saved. */
  leftOut: Plan['leftOut'] | undefined;
  /** A witness is on offer, and had not dated all of that proof. */
  unwitnessed: boolean;
  save: (kind: ExportKind, selection: Selection) => void;
}

/** Exports part of the open chat to the downloads folder. */
export function useSaving(): Saving {
  const { me, conversation } = useChat();
  return useSavingFrom(me, conversation);
}

export function useSavingFrom(me: Identity, { to, group }: Conversation): Saving {
  const server = useServer();
  const job = useJob();
  const [saved, setSaved] = useState<{
    kind: ExportKind;
    leftOut?: Plan['leftOut'];
    unwitnessed?: boolean;
  }>();
  const title = group ? to.name : to.id === me.id ? `Notes of ${me.name}` : `${me.name} and ${to.name}`;

  function save(kind: ExportKind, selection: Selection): void {
    setSaved(undefined);
    job.start(async (run) => {
      const name = `${title} ${new Date().toISOString().slice(0, 10)} ${kind}`;
      if (kind === 'proof') {
        const unwitnessed =
          !!(await witnessOfferTo(server, me.id)) &&
          !(await new Witnesses(server, me.id)
            .stamp(selection.chat, selection.range?.last)
            .catch(() => false));
        const { file, leftOut } = await run('exportProof', { id: me.id, name: me.name }, selection);
        download(`${name}.zip`, file);
        setSaved({ kind, leftOut, unwitnessed });
      } else {
        download(`${name}.html`, await run('exportTranscript', me.id, title, selection));
        setSaved({ kind });
      }
    });
  }

  return { job, saved: saved?.kind, leftOut: saved?.leftOut, unwitnessed: !!saved?.unwitnessed, save };
}
