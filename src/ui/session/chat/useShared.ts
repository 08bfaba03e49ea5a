import { useMemo, useState } from 'react';
import type { Hit, SearchKind } from '../../../server/app/vocabulary.ts';
import { useChat } from './ChatContext.ts';
import { useSearch } from './useSearch.ts';

const STEP = 30;
const MAX_STEP = 240;

export interface Shared {
  /** Newest first. Undefined until the first have come. */
  hits: Hit[] | undefined;
  busy: boolean;
  problem: string | undefined;
  /** So many were asked for that more should not be without the user. */
  far: boolean;
  /** Undefined if there are no more. */
  showMore: (() => void) | undefined;
}

/** A chat's messages of one kind as they now stand, found and verified by the search worker. */
export function useShared(kind: SearchKind): Shared {
  const { me, conversation } = useChat();
  const [limit, setLimit] = useState(STEP);
  const { found, busy, problem } = useSearch({
    user: me.id,
    chat: conversation.chat.id,
    text: '',
    kind,
    limit,
  });
  const hits = useMemo(
    () => found?.hits.filter(({ outdated }) => !outdated).sort((a, b) => b.position - a.position),
    [found],
  );
  const more = found && found.hits.length === found.search.limit;
  return {
    hits,
    busy,
    problem,
    far: limit > MAX_STEP,
    // The steps grow, since each search verifies again all that it returns.
    showMore: more ? () => setLimit(found.hits.length + Math.min(found.hits.length, MAX_STEP)) : undefined,
  };
}
