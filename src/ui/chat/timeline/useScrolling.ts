import { useEffectEvent, useLayoutEffect, useRef, useState, type RefObject } from 'react';
import type { VirtualizerHandle } from 'virtua';
import type { History, HistoryState } from '../../session/chat/History.ts';
import { statementOf } from '../../session/chat/statementOf.ts';
import type { Row } from './rows.ts';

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
  history: History;
  state: HistoryState;
  rows: readonly Row[];
  me: string;
  /** While messages are being selected, the `order` of the one that was pressed last. */
  picked: number | undefined;
}

/** Opens at the anchor, follows new messages while at the end, and otherwise leaves the view alone. */
export function useScrolling({ list, history, state, rows, me, picked }: Options): Scrolling {
  const [atEnd, setAtEnd] = useState(false);
  const following = useRef(false);
  const lastOffset = useRef(0);
  /** Rows have guessed heights at first, so nothing is concluded from the scroll position until they settle. */
  const settling = useRef<ReturnType<typeof setTimeout>>(undefined);

  function toEnd(): void {
    if (!state.complete) return history.showEnd();
    following.current = true;
    list.current?.scrollToIndex(rows.length - 1, { align: 'end' });
  }

  function measure(): void {
    if (!list.current?.viewportSize || state.change === 'none' || settling.current) return;
    const { scrollOffset, scrollSize, viewportSize } = list.current;
    const below = scrollSize - scrollOffset - viewportSize;
    if (below < NEAR_END_PX && state.complete) following.current = true;
    setAtEnd(following.current);
    if (below < LOAD_AHEAD_PX) history.loadLater();
    if (scrollOffset < LOAD_AHEAD_PX && (scrollSize <= viewportSize || !following.current))
      history.loadOlder();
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

  const onSettled = useEffectEvent(() => {
    settling.current = undefined;
    measure();
  });

  const restAt = useEffectEvent((index: number, align: 'center' | 'start') => {
    following.current = false;
    list.current?.scrollToIndex(index, { align });
    clearTimeout(settling.current);
    settling.current = setTimeout(onSettled, 150);
  });

  const onItems = useEffectEvent(() => {
    const { change, anchor, arrived } = state;
    const exact = state.sought ? rows.findIndex(({ item }) => item.position === anchor) : -1;
    const nearest = anchor ? rows.findIndex(({ item }) => item.position >= anchor) : -1;
    const index = change !== 'opened' ? -1 : exact < 0 ? nearest : exact;
    const mine = change === 'arrived' && arrived && statementOf(arrived)?.from.id === me;
    if (index >= 0) restAt(index, state.sought ? 'center' : 'start');
    else if (change === 'opened' || mine || following.current) toEnd();
  });
  useLayoutEffect(() => onItems(), [state.items]);

  // Selecting unfolds the albums, which would push the row that it began with off the screen.
  const hadAlbums = useRef(false);
  const onRows = useEffectEvent(() => {
    const unfolded = hadAlbums.current && picked !== undefined;
    const index = unfolded ? rows.findIndex(({ item }) => 'order' in item && item.order === picked) : -1;
    if (index >= 0) restAt(index, 'center');
    hadAlbums.current = rows.some(({ tile }) => tile);
  });
  useLayoutEffect(() => onRows(), [rows]);

  return { atEnd: atEnd && state.complete, toEnd, onScroll, onResize };
}
