import type { ReactNode } from 'react';
import { folded, termsOf } from '../../../messages/searchText.ts';
import type { Conversation, Identity } from '../../../server/app/vocabulary.ts';
import { ConversationAvatar, ConversationName, titleOf } from '../../people/names/ConversationName.tsx';
import { hrefOf } from '../../session/tab/route.ts';

/** By name or nickname, also those that are archived or deleted. A group that was left and deleted is gone. */
export function namedBy(query: string, me: Identity, conversations: readonly Conversation[]): Conversation[] {
  const terms = termsOf(query);
  return conversations.filter((conversation) => {
    const { to, view } = conversation;
    const names = folded(`${titleOf(conversation, me)} ${to.name} ${me.nicknames?.[to.id] ?? ''}`);
    return view.spans.length > 0 && terms.length > 0 && terms.every((term) => names.includes(term));
  });
}

export function NameHits({ me, found }: { me: Identity; found: readonly Conversation[] }): ReactNode {
  return (
    found.length > 0 && (
      <ul aria-label="Contacts and groups">
        {found.map((conversation) => (
          <li key={conversation.to.id}>
            <a className="row-link name-hit" href={hrefOf({ view: 'chat', peer: conversation.to.id })}>
              <ConversationAvatar me={me} conversation={conversation} />
              <strong className="truncate">
                <ConversationName me={me} conversation={conversation} />
              </strong>{' '}
              <span className="soft">
                {conversation.relation === 'blocked' ? 'Blocked' : conversation.archived && 'Archived'}
              </span>
            </a>
          </li>
        ))}
      </ul>
    )
  );
}
