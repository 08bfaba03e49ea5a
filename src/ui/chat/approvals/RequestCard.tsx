import { useId, type ReactNode } from 'react';
import type { Conversation, Identity, Request } from '../../../server/app/vocabulary.ts';
import { GistLine } from '../../content/message/GistLine.tsx';
import { SavedNotice } from '../../evidence/export/SavedNotice.tsx';
import { Button } from '../../kit/controls/Button.tsx';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { briefTime, fullTime } from '../../kit/format/time.ts';
import { ConversationAvatar, ConversationName } from '../../people/names/ConversationName.tsx';
import { Name } from '../../people/names/Name.tsx';
import { isDisputed } from '../../session/chat/disputedPart.ts';
import { gistOfVersion } from '../../session/chat/summary.ts';
import { useSavingFrom } from '../../session/evidence/useSaving.ts';
import { hrefOf } from '../../session/tab/route.ts';
import { Outcome } from '../message/Outcome.tsx';
import '../list/rowLink.css';

interface Props {
  me: Identity;
  conversation: Conversation;
  request: Request;
  /** It waits for this user's answer. */
  mine: boolean;
}

/** It shows only the start of a request, so the answer is given in the chat, where all of it is. */
export function RequestCard({ me, conversation, request, mine }: Props): ReactNode {
  const { entry, chat } = request;
  const { verified, thread, position } = entry;
  const saving = useSavingFrom(me, conversation);
  const id = useId();
  if (!verified || !thread) return null;
  const { from, time } = verified.statement;
  const gist = gistOfVersion({ ...verified, content: thread.content }, undefined, entry.forward);
  const href = hrefOf({ view: 'chat', peer: conversation.to.id, position });
  return (
    <li className="request-card">
      <a className="row-link" href={href}>
        <ConversationAvatar me={me} conversation={conversation} />
        <span className="truncate">
          <strong>
            <ConversationName me={me} conversation={conversation} />
          </strong>{' '}
          {(from.id === me.id || conversation.group) && (
            <span className="soft">· {from.id === me.id ? 'you' : <Name user={from} />} asked</span>
          )}
        </span>{' '}
        <time dateTime={time} title={fullTime(time)}>
          {briefTime(time)}
        </time>{' '}
        <span id={id} className="request-gist">
          <GistLine {...gist} disputed={isDisputed(entry) || gist.disputed} />
        </span>
      </a>
      <div className="approval">
        <Outcome me={me} thread={thread} awaited={request} />
        <div className="actions">
          {mine && (
            <a className="button primary" href={href} aria-describedby={id}>
              Answer
            </a>
          )}
          <Button
            aria-describedby={id}
            onClick={() => saving.save('proof', { chat, range: { first: position, last: position } })}
          >
            Export proof
          </Button>
        </div>
        <JobStatus job={saving.job} label="Exporting" />
        {saving.saved && <SavedNotice {...saving} />}
      </div>
    </li>
  );
}
