import { messageOf } from '../../../error.ts';
import { chatOf } from '../../../messages/chain.ts';
import { Trust } from '../../../server/app/Trust.ts';
import type { Identity, Verified, Witnessed } from '../../../server/app/vocabulary.ts';
import { Witnesses } from '../../../server/app/Witnesses.ts';
import { useJobRunner } from '../live/useJob.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';

export interface Dated {
  witnessed?: Witnessed | undefined;
  problem?: string;
}

/** Absent until it is known. A chat without stamps starts no worker. */
export function useWitnessed(me: Identity, { id, statement, envelope }: Verified): Dated | undefined {
  const server = useServer();
  const runJob = useJobRunner();
  const [witnesses, trust] = [new Witnesses(server, me.id), new Trust(server, me)];
  const chat = chatOf(statement);
  const signed = { statement: envelope.statement, signature: envelope.signature };
  return useLive<Dated>(
    `${me.id}/${id}`,
    async () =>
      (await witnesses.hasStamps(chat))
        ? runJob('dateStatement', [me.id, chat, signed]).then(
            (witnessed) => ({ witnessed }),
            (error: unknown) => ({ problem: messageOf(error) }),
          )
        : {},
    (change) => witnesses.stampsChangedBy(change, chat) || trust.changedBy(change),
  );
}
