import { useEffect, useState, type ReactNode } from 'react';
import type { Conversation, Hit, Identity } from '../../../server/app/vocabulary.ts';
import { describeForward } from '../../content/message/ForwardMark.tsx';
import { Button } from '../../kit/controls/Button.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { counted } from '../../kit/format/counted.ts';
import { briefTime } from '../../kit/format/time.ts';
import { ConversationName } from '../../people/names/ConversationName.tsx';
import { gistOfVersion } from '../../session/chat/summary.ts';
import { useHitDispute } from '../../session/chat/useHitDispute.ts';
import { useSearch } from '../../session/chat/useSearch.ts';
import { calledBy } from '../../session/people/calledBy.ts';
import { hrefOf } from '../../session/tab/route.ts';
import { HitText } from './HitText.tsx';
import { namedBy, NameHits } from './NameHits.tsx';
import { SearchFilters, type Filters } from './SearchFilters.tsx';
import { useResultKeys } from './useResultKeys.ts';
import './rowLink.css';
import './search.css';

const STEP = 30;

interface Props {
  me: Identity;
  conversations: readonly Conversation[];
  query: string;
  onFiltered: (filtered: boolean) => void;
}

export function SearchResults({ me, conversations, query, onFiltered }: Props): ReactNode {
  const [filters, setFilters] = useState<Filters>({});
  const [limit, setLimit] = useState(STEP);
  const { found, busy, problem } = useSearch({ user: me.id, text: query, ...filters, limit });
  useEffect(() => {
    onFiltered(Object.values(filters).some(Boolean));
    return () => onFiltered(false);
  }, [filters, onFiltered]);
  const hits = found?.hits ?? [];
  const more = hits.length === found?.search.limit;
  const named = Object.values(filters).some(Boolean) ? [] : namedBy(query, me, conversations);
  const results = useResultKeys(query, named.length > 0 || found?.search.text === query);
  return (
    <section
      ref={results}
      className="search-results stack tight"
      aria-label="Search results"
      aria-busy={busy}
    >
      <SearchFilters onChange={setFilters} />
      <Problem>{problem}</Problem>
      <NameHits me={me} found={named} />
      <p className="soft" role="status">
        {named.length > 0 && <span className="visually-hidden">{counted(named.length, 'chat')}. </span>}
        {!found || (busy && hits.length === 0)
          ? 'Searching…'
          : hits.length === 0
            ? 'No messages found'
            : `${more ? 'The newest ' : ''}${counted(hits.length, 'message')}`}
      </p>
      <ul>
        {hits.map((hit) => {
          const conversation = conversations.find(({ chat }) => chat.id === hit.chat);
          return (
            conversation && (
              <HitRow
                key={`${hit.chat} ${hit.position}`}
                {...{ me, conversation, hit }}
                query={found?.search.text ?? ''}
              />
            )
          );
        })}
      </ul>
      {more && <Button onClick={() => setLimit(limit + STEP)}>Show more</Button>}
    </section>
  );
}

function HitRow({
  me,
  conversation,
  hit,
  query,
}: Pick<Props, 'me' | 'query'> & { conversation: Conversation; hit: Hit }): ReactNode {
  const { from, time } = hit.version.statement;
  const speaker = from.id === me.id ? 'You' : conversation.group && calledBy(me, from);
  const { forward, disputed: inside = false } = gistOfVersion(hit.version, undefined, hit.forward);
  const disputed = useHitDispute(hit, conversation.view) || inside;
  return (
    <li>
      <a
        className="row-link hit"
        title={describeForward(forward)}
        href={hrefOf({ view: 'chat', peer: conversation.to.id, position: hit.position })}
      >
        <strong className="truncate">
          <ConversationName me={me} conversation={conversation} />
        </strong>{' '}
        <time dateTime={time}>{briefTime(time)}</time> <HitText {...{ hit, speaker, disputed, query }} />
      </a>
    </li>
  );
}
