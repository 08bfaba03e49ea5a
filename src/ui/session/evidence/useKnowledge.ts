import { toHex } from '../../../crypto/bytes.ts';
import { sha256 } from '../../../crypto/sha256.ts';
import type { Knowledge } from '../../../documents/knowledge.ts';
import { Trust } from '../../../server/app/Trust.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';

export interface Known {
  knowledge: Knowledge;
  /** Changes only when the knowledge does. */
  revision: string;
}

export function useKnowledge(me: Identity | undefined): Known | undefined {
  const trust = new Trust(useServer(), me);
  return useLive(
    JSON.stringify([me?.id, me?.verified]),
    async () => {
      const knowledge = await trust.knowledge();
      const text = JSON.stringify(knowledge, (_, value: unknown) =>
        value instanceof Uint8Array ? toHex(value) : value,
      );
      return { knowledge, revision: await sha256(text) };
    },
    (change) => change.users || trust.changedBy(change),
  );
}
