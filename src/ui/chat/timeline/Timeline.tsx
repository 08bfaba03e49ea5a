import { ArrowDown } from 'lucide-react';
import { useEffect, useEffectEvent, useMemo, useRef, type ReactNode } from 'react';
import { Virtualizer, type VirtualizerHandle } from 'virtua';
import { usePageVisible } from '../../kit/browser/usePageVisible.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { UnreadCount } from '../../kit/controls/UnreadCount.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import type { HistoryState } from '../../session/chat/History.ts';
import { holdupsIn } from '../../session/chat/holdups.ts';
import { signedOrder } from '../../session/chat/signedOrder.ts';
import { useIsReceiving } from '../../session/chat/useIsReceiving.ts';
import { useUsers } from '../../session/people/users.ts';
import { Announcement } from '../message/Announcement.tsx';
import type { Selecting } from '../selecting/Selecting.ts';
import { ChatStart } from './ChatStart.tsx';
import { Incoming, LateArrival, LateNote, RowTick } from './screens.ts';
import { TimelineRow } from './TimelineRow.tsx';
import { useRovingRow } from './useRovingRow.ts';
import { useRows } from './useRows.ts';
import { useScrolling } from './useScrolling.ts';
import './timeline.css';

export function Timeline({
  state,
  selecting,
}: {
  state: HistoryState;
  selecting?: Selecting | undefined;
}): ReactNode {
  const { me, history } = useChat();
  const { items, late } = useMemo(
    () => signedOrder(state.items, state.unshown),
    [state.items, state.unshown],
  );
  const rows = useRows(items, state.firstUnread, !selecting);
  const receiving = useIsReceiving();
  const newestLate = [...late.keys()].at(-1)?.position ?? 0;
  const { local } = useUsers();
  const holdups = useMemo(
    () => holdupsIn(state.items, state.stages, me, local),
    [state.items, state.stages, me, local],
  );
  const log = useRef<HTMLDivElement>(null);
  const list = useRef<VirtualizerHandle>(null);
  const scrolling = useScrolling({ list, history, state, rows, me: me.id, picked: selecting?.last });
  const soughtKey = state.sought ? `entry ${state.anchor ?? 0}` : undefined;
  const { active, onKeyDown, onFocus, moveTo } = useRovingRow(log, rows);

  const onOpened = useEffectEvent(() => state.change === 'opened' && soughtKey && moveTo(soughtKey));
  useEffect(() => void onOpened(), [state.items]);

  const seen = usePageVisible() && scrolling.atEnd;
  // A receipt leaves out a message that is still arriving, so another is due when it has.
  const coming = state.items.filter((item) => 'row' in item && item.row?.coming).length;
  useEffect(() => {
    if (seen && state.unmarked) history.markRead();
  }, [history, seen, state.unmarked, state.last, coming]);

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
        {state.change !== 'none' && rows.length === 0 && <ChatStart />}
        <Virtualizer
          ref={list}
          data={rows}
          shift={state.change === 'older'}
          itemSize={44}
          bufferSize={600}
          keepMounted={active < 0 ? [] : [rows[active]?.tile?.drawnAbove ? active - 1 : active]}
          onScroll={scrolling.onScroll}
          onResize={scrolling.onResize}
        >
          {(row, index) => (
            <div
              key={row.key}
              className="timeline-row"
              data-sought={row.key === soughtKey || undefined}
              data-last={index === rows.length - 1 || undefined}
            >
              {index === 0 && state.first === 1 && <ChatStart />}
              {selecting && <RowTick {...{ selecting, items, rows, index, active }} />}
              <TimelineRow
                row={row}
                stages={state.stages}
                holdups={holdups.get(row.item.position)}
                tabIndex={index === active && !selecting ? 0 : -1}
                nextTabIndex={index + 1 === active && !selecting ? 0 : -1}
              />
              {late.has(row.item) && <LateNote item={row.item} passed={late.get(row.item) ?? 0} />}
            </div>
          )}
        </Virtualizer>
      </div>
      {newestLate > state.openedAt && (
        <LateArrival key={newestLate} position={newestLate} {...{ rows, list }} />
      )}
      {receiving && <Incoming />}
      <p className="visually-hidden" aria-live="polite">
        {state.arrived && (
          <span key={state.arrived.position}>
            <Announcement item={state.arrived} />
          </span>
        )}
      </p>
      {!scrolling.atEnd && rows.length > 0 && (
        <div className="jump">
          <UnreadCount count={state.unread} />
          <IconButton icon={ArrowDown} label="Jump to latest" onClick={scrolling.toEnd} />
        </div>
      )}
    </div>
  );
}
