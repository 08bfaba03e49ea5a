import { useEffectEvent, useLayoutEffect, useRef, useState, type RefObject } from 'react';
import type { VirtualizerHandle } from 'virtua';
import type { HistoryState } from './History.ts';
import { statementOf, type Row } from './rows.ts';

const NEAR_END_PX = 48;
const LOAD_AHEAD_PX = 800;

export interface Scrolling {
  atEnd: boolean;
  toEnd: () => void;
  onScroll: (offset: number) => void;
  onResize: () => void;
}

interface Options {
  list: RefObject<VirtualizerHandle | null>;
  state: HistoryState;
  rows: readonly Row[];
  me: string;
  loadOlder: () => void;
}

/** Opens at the first unread message, follows new ones while at the end, and otherwise leaves the view alone. */
export function useScrolling({ list, state, rows, me, loadOlder }: Options): Scrolling {
  const [atEnd, setAtEnd] = useState(false);
  const following = useRef(false);
  const lastOffset = useRef(0);

  function toEnd(): void {
    following.current = true;
    list.current?.scrollToIndex(rows.length - 1, { align: 'end' });
  }

  function measure(): void {
    if (!list.current?.viewportSize) return;
    const { scrollOffset, scrollSize, viewportSize } = list.current;
    if (scrollSize - scrollOffset - viewportSize < NEAR_END_PX) following.current = true;
    setAtEnd(following.current);
    const fits = scrollSize <= viewportSize;
    if (scrollOffset < LOAD_AHEAD_PX && (fits || !following.current)) loadOlder();
  }

  function onScroll(offset: number): void {
    // Growing content also moves the end away, so only scrolling up counts as leaving it.
    if (offset < lastOffset.current) following.current = false;
    lastOffset.current = offset;
    measure();
  }

  function onResize(): void {
    if (following.current) toEnd();
    measure();
  }

  const onItems = useEffectEvent(() => {
    const unreadAt = rows.findIndex((row) => row.startsUnread);
    const mine = state.change === 'newer' && state.arrived && statementOf(state.arrived)?.from.id === me;
    if (state.change === 'opened' && unreadAt >= 0) list.current?.scrollToIndex(unreadAt, { align: 'start' });
    else if (state.change === 'opened' || mine || following.current) toEnd();
  });
  useLayoutEffect(() => onItems(), [state.items]);

  return { atEnd, toEnd, onScroll, onResize };
}
