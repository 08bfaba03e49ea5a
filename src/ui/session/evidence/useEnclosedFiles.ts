import { useContext, useEffect, useEffectEvent, useState } from 'react';
import type { ThreadedEntry } from '../../../core/reading/timeline.ts';
import { together } from '../../../documents/knowledge.ts';
import { messageOf } from '../../../error.ts';
import { useChat } from '../chat/ChatContext.ts';
import { useCore } from '../live/core.ts';
import { enclosedBytes, type Enclosure } from '../live/documentJobs.ts';
import { JobRunnerContext } from '../live/useJob.ts';
import { findCompanion } from './companion.ts';
import { enclosureOf } from './enclosures.ts';

interface Loaded {
  file: File;
  companion?: { id: string; file: File };
}

/** The file in a message, and the one near it that it signs. */
export function useEnclosedFiles(entry: ThreadedEntry): { loaded?: Loaded; problem?: string } {
  const core = useCore();
  const runJob = useContext(JobRunnerContext);
  const { conversation } = useChat();
  const [loaded, setLoaded] = useState<Loaded>();
  const [problem, setProblem] = useState<string>();

  const load = useEffectEvent(async (): Promise<Loaded | undefined> => {
    const fileOf = async (each: Enclosure): Promise<File> =>
      new File(
        [await enclosedBytes(core, each)],
        'media' in each ? (each.media.name ?? 'file') : 'message.txt',
      );
    const enclosure = enclosureOf(entry);
    if (!enclosure) return undefined;
    const near = await findCompanion(core, conversation.view, entry);
    const { companion } = near ? await runJob(core, 'checkEnclosure', [enclosure, near, together()], {}) : {};
    return {
      file: await fileOf(enclosure),
      companion: companion && { id: companion.id, file: await fileOf(companion) },
    };
  });
  useEffect(() => void load().then(setLoaded, (error: unknown) => setProblem(messageOf(error))), []);

  return { loaded, problem };
}
