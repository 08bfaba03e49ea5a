import { useEffect, useEffectEvent, useState } from 'react';
import { together, type Knowledge } from '../../../documents/knowledge.ts';
import type { Keyring } from '../../../messages/Keyring.ts';
import type { Checked, Identity } from '../../../server/app/vocabulary.ts';
import { useJob, type Job } from '../live/useJob.ts';
import { keyNews } from '../people/keyNews.ts';
import { useUsers } from '../people/users.ts';
import { holdersAmong } from './holdersAmong.ts';
import { useKnowledge } from './useKnowledge.ts';

/** What the person supplies beside the file. None of it is stored. */
export interface Extras {
  knowledge: Partial<Knowledge>[];
  /** The fingerprints among it that were given for this very file, and not for an earlier one. */
  awaited: string[];
  content?: File;
  /** Now, unless given. */
  at?: Date;
}

/** Checks a file, and again whenever the extras or the trust store change. Give each file a component of its own. */
export function useVerification(
  me: Identity | undefined,
  file: File,
  extras: Extras,
): { job: Job; result: Checked | undefined } {
  const { all } = useUsers();
  const stored = useKnowledge(me);
  const job = useJob();
  const [result, setResult] = useState<{ checked: Checked; content?: File }>();

  const check = useEffectEvent(() => {
    if (!stored) return;
    const reliance = {
      knowledge: together(stored.knowledge, ...extras.knowledge),
      verified: me ? [me.id, ...Object.values(me.verified)] : [],
      awaited: extras.awaited,
      proofHolders: me ? holdersAmong(all, me) : {},
      known: all.flatMap(({ id, keyring }) =>
        keyring?.signed.length ? { id, ...historyOf(keyring), rivals: keyring.rivals.map(historyOf) } : [],
      ),
      content: extras.content,
      at: extras.at ?? new Date(),
    };
    job.start(async (run) =>
      setResult({ checked: await run('checkFile', file, reliance), content: extras.content }),
    );
  });
  const news = keyNews(all);
  useEffect(() => check(), [extras, stored?.revision, news]);

  // A verdict stays while it is renewed for the same content, but not once that has failed or was cancelled.
  const holds = !job.cutShort && result?.content === extras.content;
  return { job, result: holds ? result?.checked : undefined };
}

function historyOf({ keys, signed }: Keyring): { publicKeys: string[]; keyRecords: Keyring['signed'] } {
  return { publicKeys: keys.map(({ pem }) => pem), keyRecords: signed };
}
