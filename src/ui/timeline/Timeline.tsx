import './timeline.css';
import { ArrowDown } from 'lucide-react';
import { useCallback, useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { Virtualizer, type VirtualizerHandle } from 'virtua';
import type { Party } from '../../messages/statement.ts';
import type { Entry } from '../../server/inspection.ts';
import type { TimelineItem } from '../../server/timeline.ts';
import { useCore } from '../app/core.ts';
import { useModel } from '../app/Model.ts';
import { DetailsDialog } from '../app/screens.ts';
import { IconButton } from '../controls/Button.tsx';
import { Problem } from '../controls/Notice.tsx';
import { summaryOf } from '../conversations/summary.ts';
import { UnreadCount } from '../conversations/UnreadCount.tsx';
import { ChatStart } from './ChatStart.tsx';
import { History } from './History.ts';
import { statementOf, toRows } from './rows.ts';
import { TimelineRow } from './TimelineRow.tsx';
import { usePageVisible } from './usePageVisible.ts';
import { useRovingRow } from './useRovingRow.ts';
import { useScrolling } from './useScrolling.ts';

interface Props {
  me: Party;
  peer: Party;
  onExport: (position: number) => void;
}

export function Timeline({ me, peer, onExport }: Props): ReactNode {
  const core = useCore();
  const [history, state] = useModel(() => new History(core, { from: me, to: peer }));
  const rows = useMemo(() => toRows(state.items, state.firstUnread), [state.items, state.firstUnread]);
  const log = useRef<HTMLDivElement>(null);
  const list = useRef<VirtualizerHandle>(null);
  const scrolling = useScrolling({ list, history, state, rows, me: me.id });
  const { active, onKeyDown, onFocus } = useRovingRow(log, rows);
  const [details, setDetails] = useState<Entry>();

  const seen = usePageVisible() && scrolling.atEnd;
  useEffect(() => {
    if (seen && state.unmarked) history.markRead();
  }, [history, seen, state.unmarked, state.last]);

  const recheck = useCallback((order: number) => history.recheck(order), [history]);
  const openDetails = useCallback(
    (entry: Entry) => {
      setDetails(entry);
      recheck(entry.order);
    },
    [recheck],
  );

  return (
    <div className="timeline">
      <Problem>{state.problem}</Problem>
      {/* Rows come and go as the list scrolls, so arrivals are announced apart from it. */}
      <div
        ref={log}
        className="log"
        role="log"
        aria-label="Messages"
        aria-live="off"
        onKeyDown={onKeyDown}
        onFocus={onFocus}
      >
        {state.change !== 'none' && rows.length === 0 && <ChatStart peer={peer} />}
        <Virtualizer
          ref={list}
          data={rows}
          shift={state.change === 'older'}
          itemSize={44}
          bufferSize={600}
          keepMounted={active < 0 ? [] : [active]}
          onScroll={scrolling.onScroll}
          onResize={scrolling.onResize}
        >
          {(row, index) => (
            <div key={row.key} className="timeline-row" data-last={index === rows.length - 1 || undefined}>
              {index === 0 && state.first === 1 && <ChatStart peer={peer} />}
              <TimelineRow
                row={row}
                me={me.id}
                receipted={state.receipted}
                active={index === active}
                onDetails={openDetails}
                onRecheck={recheck}
              />
            </div>
          )}
        </Virtualizer>
      </div>
      <p className="visually-hidden" aria-live="polite">
        {state.arrived && <span key={state.arrived.position}>{announcement(state.arrived, me.id)}</span>}
      </p>
      {!scrolling.atEnd && rows.length > 0 && (
        <div className="jump">
          <UnreadCount count={state.unread} />
          <IconButton icon={ArrowDown} label="Jump to latest" onClick={scrolling.toEnd} />
        </div>
      )}
      {details && (
        <DetailsDialog
          order={details.order}
          onClose={() => setDetails(undefined)}
          onExport={() => {
            setDetails(undefined);
            onExport(details.position);
          }}
        />
      )}
    </div>
  );
}

function announcement(item: TimelineItem, me: string): string {
  const from = statementOf(item)?.from;
  if (from?.id === me) return 'Sent';
  return from ? `New message from ${from.name}: ${summaryOf(item)}` : summaryOf(item);
}
