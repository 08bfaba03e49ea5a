import type { ReactNode } from 'react';
import { inWords } from '../../../messages/inWords.ts';
import type { Entry, Verified } from '../../../server/app/vocabulary.ts';
import { Badge } from '../../content/message/Badge.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { contentFor } from '../../session/people/calledBy.ts';
import './event.css';

interface Props {
  rowKey: string;
  entry: Entry;
  verified: Verified;
  tabIndex: number;
}

/** A change of roster, as a line in the middle of the chat. */
export function Event({ rowKey, entry, verified, tabIndex }: Props): ReactNode {
  const { me, openDialog } = useChat();
  const { from } = verified.statement;
  const words = inWords({ ...verified, content: contentFor(me, verified.content) });
  return (
    <div className="event" role="note" data-row={rowKey} tabIndex={tabIndex}>
      <span>
        {from.id === me.id ? 'You' : <Name user={from} />} {words.charAt(0).toLowerCase() + words.slice(1)}
      </span>
      <Badge entry={entry} tabIndex={tabIndex} onClick={() => openDialog('details', entry)} />
    </div>
  );
}
