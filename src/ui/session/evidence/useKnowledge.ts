import type { Identity } from '../../../core/stored/Directory.ts';
import { toHex } from '../../../crypto/bytes.ts';
import { sha256 } from '../../../crypto/sha256.ts';
import { knowledgeOf } from '../../../documents/certificates/certificateStore.ts';
import type { Knowledge } from '../../../documents/knowledge.ts';
import { certificateStoreId } from '../../../storage/settings.ts';
import type { Touched } from '../../../storage/Store.ts';
import { useLive } from '../live/useLive.ts';

export interface Known {
  knowledge: Knowledge;
  /** Changes only when the knowledge does. */
  revision: string;
}

export const touchesCertificateStore = ({ settings }: Touched): boolean =>
  !!settings?.some((id) => String(id).startsWith(certificateStoreId('')));

export function useKnowledge(me: Identity | undefined): Known | undefined {
  return useLive(
    JSON.stringify([me?.id, me?.verified]),
    async (core) => {
      const knowledge = await knowledgeOf(core, me);
      const text = JSON.stringify(knowledge, (_, value: unknown) =>
        value instanceof Uint8Array ? toHex(value) : value,
      );
      return { knowledge, revision: await sha256(text) };
    },
    (touched) => touchesCertificateStore(touched) || touched.users,
  );
}
