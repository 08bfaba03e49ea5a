import { useEffect, useEffectEvent, useState } from 'react';
import { Pages } from '../../../server/app/Pages.ts';
import { Receipts } from '../../../server/app/Receipts.ts';
import type { Conversation, Identity, Loss } from '../../../server/app/vocabulary.ts';
import { Typing } from '../drafts/Typing.ts';
import { useJob, useJobRunner } from '../live/useJob.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { useGroups } from '../people/useGroups.ts';
import { useUsers } from '../people/users.ts';
import { noteActivity } from '../tab/idle.ts';
import { silence } from '../tab/sound.ts';
import { deliveriesOf, hasArrived } from './delivery.ts';

export interface Deletion {
  /** Absent while it is being counted. Only what was counted is deleted. */
  loss: Loss | undefined;
  problem: string | undefined;
  /** Whether the user's newest message has yet to reach someone. */
  undelivered: boolean;
  progress: number | undefined;
  run: (loss: Loss, leave: boolean) => Promise<void>;
}

export function useDeletion(me: Identity, { chat, to, view }: Conversation): Deletion {
  const server = useServer();
  const { local } = useUsers();
  const groups = useGroups(me);
  const [counting, runner] = [useJob(), useJobRunner()];
  const [loss, setLoss] = useState<Loss>();
  const [progress, setProgress] = useState<number>();
  const count = useEffectEvent(() =>
    counting.start(async (run) => setLoss(await run('lossOf', me.id, chat.id))),
  );
  useEffect(() => count(), []);

  const route = { from: me, to };
  const receipts = new Receipts(server, route);
  const spoke = chat.spoke[me.id] ?? 0;
  const undelivered = useLive(
    String(spoke),
    async () => {
      const newest = (await new Pages(server, view).before(spoke + 1)).items.at(-1);
      if (!newest || 'missing' in newest) return false;
      return !deliveriesOf(await receipts.stages(view), newest, me, local).every(hasArrived);
    },
    (change) => receipts.changedBy(change),
  );

  function onProgress(done: number): void {
    noteActivity();
    setProgress(done);
  }

  async function run({ last }: Loss, leave: boolean): Promise<void> {
    if (leave) await groups.change(to, { remove: me.id });
    silence.tell();
    // With no signal, so that it goes on to its end if the dialog goes.
    await runner('deleteChat', [me.id, { chat: chat.id, peer: to.id, last }], { onProgress });
    Typing.of(server, route).set({ text: '', replyTo: undefined, approval: undefined, editing: undefined });
  }

  return { loss, problem: counting.problem, undelivered: !!undelivered, progress, run };
}
