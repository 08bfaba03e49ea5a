import { useEffect, useEffectEvent, useState } from 'react';
import { together } from '../../../documents/knowledge.ts';
import { messageOf } from '../../../error.ts';
import type { Enclosure } from '../../../server/app/jobs/documentJobs.ts';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { useChat } from '../chat/ChatContext.ts';
import { useMediaLoader } from '../chat/useMediaLoader.ts';
import { useJobRunner } from '../live/useJob.ts';
import { useServer } from '../live/useServer.ts';
import { findCompanion } from './companion.ts';
import { enclosureOf } from './enclosures.ts';

interface Loaded {
  file: File;
  companion?: { id: string; file: File };
}

/** The file in a message, and the one near it that it signs. */
export function useEnclosedFiles(entry: ThreadedEntry): { loaded?: Loaded; problem?: string } {
  const server = useServer();
  const runJob = useJobRunner();
  const loadStored = useMediaLoader();
  const { conversation } = useChat();
  const [loaded, setLoaded] = useState<Loaded>();
  const [problem, setProblem] = useState<string>();

  const load = useEffectEvent(async (): Promise<Loaded | undefined> => {
    const fileOf = async (each: Enclosure): Promise<File> =>
      new File(
        ['text' in each ? each.text : await loadStored(each.id, each.media)],
        'media' in each ? (each.media.name ?? 'file') : 'message.txt',
      );
    const enclosure = enclosureOf(entry);
    if (!enclosure) return undefined;
    const near = await findCompanion(server, conversation.view, entry);
    const { companion } = near ? await runJob('checkEnclosure', [enclosure, near, together()]) : {};
    return {
      file: await fileOf(enclosure),
      companion: companion && { id: companion.id, file: await fileOf(companion) },
    };
  });
  useEffect(() => void load().then(setLoaded, (error: unknown) => setProblem(messageOf(error))), []);

  return { loaded, problem };
}
