import { useEffect, useEffectEvent, useState } from 'react';
import { createQueue } from '../../../queue.ts';
import type { Enclosure, Glance } from '../../../server/app/jobs/documentJobs.ts';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { useChat } from '../chat/ChatContext.ts';
import type { History } from '../chat/History.ts';
import { useJobRunner } from '../live/useJob.ts';
import { useLive } from '../live/useLive.ts';
import { findCompanion } from './companion.ts';
import { useKnowledge } from './useKnowledge.ts';

/** One check at a time, so that a chat full of files does not start a worker for each at once. */
const queue = createQueue();

/** Rows come and go as the chat scrolls. What was found stays for as long as the chat is open. */
const remembered = new WeakMap<History, Map<string, Glance>>();

export function useEnclosureVerdict(entry: ThreadedEntry, enclosure: Enclosure): Glance | undefined {
  const runJob = useJobRunner();
  const { me, conversation, history } = useChat();
  const id = entry.thread?.latest.id ?? '';
  const known = useKnowledge(me);
  const near = useLive(
    id,
    async (server) => ({ companion: await findCompanion(server, conversation.view, entry) }),
    ({ media }) => media,
  );
  const key = known && near && [id, near.companion?.id, known.revision].join();
  const [glance, setGlance] = useState(() => remembered.get(history)?.get(id));

  const check = useEffectEvent(async (signal: AbortSignal): Promise<Glance | undefined> => {
    if (!key) return undefined;
    const cache = remembered.get(history) ?? new Map<string, Glance>();
    remembered.set(history, cache);
    const run = (): Promise<Glance> =>
      runJob('checkEnclosure', [enclosure, near.companion, known.knowledge], { signal });
    // After a failure no verdict is shown, not even an earlier one. The message's menu leads to the cause.
    const found = cache.get(key) ?? (await queue(run).catch(() => undefined));
    if (found && !signal.aborted) cache.set(key, found).set(id, found);
    return found;
  });
  useEffect(() => {
    if (!key) return;
    const aborter = new AbortController();
    void check(aborter.signal).then((found) => aborter.signal.aborted || setGlance(found));
    return () => aborter.abort();
  }, [key]);
  return glance;
}
