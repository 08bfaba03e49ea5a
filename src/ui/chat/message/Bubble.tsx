import type { ComponentProps, KeyboardEvent, ReactNode } from 'react';
import { asksApproval, type Media } from '../../../messages/body.ts';
import { relationOf } from '../../../messages/inWords.ts';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { hasPreview } from '../../content/files/hasPreview.ts';
import { Badge } from '../../content/message/Badge.tsx';
import { FailedForward } from '../../content/message/FailedForward.tsx';
import { Said } from '../../content/message/Said.tsx';
import { Ticks } from '../../content/message/Ticks.tsx';
import { OrphanedAnswer } from '../../content/message/OrphanedAnswer.tsx';
import { UncountedAnswer } from '../../content/message/UncountedAnswer.tsx';
import { onDemandExtra } from '../../kit/controls/onDemand.tsx';
import { clockTime, fullTime } from '../../kit/format/time.ts';
import { Name } from '../../people/names/Name.tsx';
import { absenceOf } from '../../session/chat/absence.ts';
import { useChat } from '../../session/chat/ChatContext.ts';
import { isTakenBack } from '../../session/chat/disputedPart.ts';
import type { Mark } from '../../session/chat/mark.ts';
import { useCounting } from '../../session/chat/useCounting.ts';
import { useMediaLoader } from '../../session/chat/useMediaLoader.ts';
import { enclosureOf } from '../../session/evidence/enclosures.ts';
import { calledBy } from '../../session/people/calledBy.ts';
import { Approval } from './Approval.tsx';
import { Caveats } from './Caveats.tsx';
import { actionsFor } from './messageActions.ts';
import { MessageMenu } from './MessageMenu.tsx';
import { Quote } from './Quote.tsx';
import { Reactions } from './Reactions.tsx';
import { ChatForward, TransferBar } from './screens.ts';
import { touchHandlers } from './touchHandlers.ts';
import '../../content/message/bubble.css';

const EnclosureVerdict = onDemandExtra(
  async () => (await import('../../evidence/enclosures/EnclosureVerdict.tsx')).EnclosureVerdict,
);

interface Props {
  row: { key: string; joinsAbove: boolean; joinsBelow: boolean };
  entry: ThreadedEntry;
  mark: Mark | undefined;
  tabIndex: number;
}

export function Bubble({ row, entry, mark, tabIndex }: Props): ReactNode {
  const scope = useChat();
  const { me, conversation, history, openDialog } = scope;
  const { verified, thread } = entry;
  const statement = verified?.statement;
  const mine = (statement?.from.id ?? entry.row?.from) === me.id;
  const actions = actionsFor(scope, entry);
  // After the time, where no name can put it.
  const kind = entry.forward?.original ? ', forwarded with proof' : '';

  function onKeyDown(event: KeyboardEvent): void {
    const plain = event.target === event.currentTarget && !event.ctrlKey && !event.metaKey && !event.altKey;
    const action = plain && actions.find(({ key }) => key === event.key);
    if (!action) return;
    event.preventDefault();
    action.run();
  }

  function showDetails(): void {
    openDialog('details', entry);
    history.recheck(entry.order);
  }

  return (
    <article
      className="bubble"
      aria-label={
        statement
          ? `${mine ? 'You' : calledBy(me, statement.from)}, ${clockTime(statement.time)}${kind}`
          : 'Failed message'
      }
      tabIndex={tabIndex}
      data-row={row.key}
      data-side={mine ? 'own' : 'other'}
      data-failed={!verified || undefined}
      data-joins-above={row.joinsAbove || undefined}
      data-joins-below={row.joinsBelow || undefined}
      onKeyDown={onKeyDown}
      {...touchHandlers(actions.find(({ key }) => key === 'r')?.run)}
    >
      {statement && (statement.type === 'answer' || (conversation.group && !mine && !row.joinsAbove)) && (
        <p className="bubble-sender">
          <Name user={statement.from} />
        </p>
      )}
      <BubbleContent entry={entry} tabIndex={tabIndex} />
      {verified && (!!entry.row?.coming || (mark?.stage === 'waiting' && 'media' in verified.content)) && (
        <TransferBar message={verified} />
      )}
      <div className="bubble-meta">
        {thread && thread.versions.length > 1 && !isTakenBack(thread) && (
          <button
            type="button"
            className="bubble-edited"
            tabIndex={tabIndex}
            onClick={() => openDialog('versions', entry)}
          >
            Edited
          </button>
        )}
        {statement && (
          <time dateTime={statement.time} title={fullTime(statement.time)}>
            {clockTime(statement.time)}
          </time>
        )}
        {mark && <Ticks {...mark} />}
        <Badge entry={entry} tabIndex={tabIndex} onClick={showDetails} />
      </div>
      {thread && <Reactions thread={thread} tabIndex={tabIndex} />}
      {actions.length > 0 && <MessageMenu thread={thread} actions={actions} tabIndex={tabIndex} />}
    </article>
  );
}

function BubbleContent({ entry, tabIndex }: Pick<Props, 'entry' | 'tabIndex'>): ReactNode {
  const loadStored = useMediaLoader();
  const { history, openDialog } = useChat();
  const { verified, thread, forward } = entry;
  if (!verified || !thread) {
    return (
      <p className="bubble-text">
        <strong>This message failed its check.</strong>
        {entry.verdict.findings[0]?.message}
      </p>
    );
  }

  const load = (media: Media): Promise<Uint8Array> =>
    loadStored(verified.id, media).catch((error: unknown) => {
      history.recheck(entry.order);
      throw error;
    });
  const enclosure = enclosureOf(entry);
  const shownAsPicture = thread.content.kind === 'file' && hasPreview(thread.content.media);
  const quoted = relationOf(verified)?.id;
  return (
    <>
      {quoted && (
        <div className="bubble-block">
          <Quote id={quoted} tabIndex={tabIndex} />
        </div>
      )}
      {forward?.fault && !isTakenBack(thread) && <FailedForward fault={forward.fault} />}
      {isTakenBack(thread) ? (
        <p className="bubble-text bubble-aside">
          Withdrawn by its author.{' '}
          <button
            type="button"
            className="bubble-more"
            tabIndex={tabIndex}
            onClick={() => openDialog('versions', entry)}
          >
            Show it
          </button>
        </p>
      ) : forward?.original ? (
        <ChatForward id={verified.id} original={forward.original} {...{ tabIndex, load }} />
      ) : verified.content.kind === 'answer' ? (
        <AnswerSaid {...verified} load={load} />
      ) : (
        <Said
          {...verified}
          content={thread.content}
          absence={absenceOf(entry)}
          tabIndex={tabIndex}
          load={load}
        />
      )}
      <Caveats entry={entry} tabIndex={tabIndex} />
      {enclosure && !shownAsPicture && (
        <EnclosureVerdict entry={entry} enclosure={enclosure} tabIndex={tabIndex} />
      )}
      {asksApproval(verified.content) && <Approval entry={entry} thread={thread} tabIndex={tabIndex} />}
    </>
  );
}

/** Nothing until it is known to count, so that one which does not is never seen with the stamp. */
function AnswerSaid(answer: ComponentProps<typeof Said>): ReactNode {
  const counting = useCounting(answer);
  if (!counting) return null;
  if (counting.deleted) return <OrphanedAnswer answer={answer} />;
  return counting.whyNot ? <UncountedAnswer answer={answer} why={counting.whyNot} /> : <Said {...answer} />;
}
