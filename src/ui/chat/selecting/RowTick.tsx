import { Check } from 'lucide-react';
import { useEffectEvent, useLayoutEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { isGroupEvent } from '../../../messages/body.ts';
import type { ThreadedEntry, TimelineItem } from '../../../server/app/vocabulary.ts';
import { indexAfterKey } from '../../kit/browser/arrowKeys.ts';
import { clockTime } from '../../kit/format/time.ts';
import { summaryOf } from '../../session/chat/summary.ts';
import type { Selecting } from './Selecting.ts';
import './selecting.css';

interface Props {
  selecting: Selecting;
  /** In the order shown. A row stands for all from its own item up to the next row's. */
  items: readonly TimelineItem[];
  rows: readonly { key: string; item: TimelineItem }[];
  index: number;
  /** The row that Tab stops in. */
  active: number;
}

/** Covers its row while messages are being selected, so that a press anywhere ticks it and does nothing else. */
export function RowTick({ selecting, items, rows, index, active }: Props): ReactNode {
  const { entries, last, set } = selecting;
  const button = useRef<HTMLButtonElement>(null);
  const startOf = (row: number): number => (rows[row] ? items.indexOf(rows[row].item) : items.length);
  const between = (from: number, to: number): ThreadedEntry[] => items.slice(from, to).filter(isSelectable);
  const own = between(startOf(index), startOf(index + 1));
  const picked = new Set(entries.map(({ order }) => order));
  const ticked = own.filter(({ order }) => picked.has(order)).length;

  const takeFocus = useEffectEvent(() => {
    const row = button.current?.parentElement;
    if (row?.contains(document.activeElement)) button.current?.focus({ preventScroll: true });
  });
  useLayoutEffect(() => takeFocus(), []);

  const [first] = own;
  if (!first) return null;

  const add = (more: ThreadedEntry[]): void =>
    set({ entries: [...entries, ...more.filter(({ order }) => !picked.has(order))], last: first.order });

  function press(extending: boolean): void {
    const from = extending ? items.findIndex((item) => 'order' in item && item.order === last) : -1;
    if (from >= 0) add(between(Math.min(from, startOf(index)), Math.max(from + 1, startOf(index + 1))));
    else if (ticked < own.length) add(own);
    else
      set({
        entries: entries.filter(({ order }) => !own.some((each) => each.order === order)),
        last: own[0]?.order ?? last,
      });
  }

  /** The list moves the focus. */
  function onKeyDown({ key, shiftKey, altKey }: KeyboardEvent): void {
    const to = shiftKey && !altKey ? indexAfterKey(key, index, rows.length) : undefined;
    if (to !== undefined) add(between(startOf(Math.min(index, to)), startOf(Math.max(index, to) + 1)));
  }

  const statement = first.verified?.statement;
  return (
    <button
      ref={button}
      type="button"
      className="row-tick"
      role="checkbox"
      aria-checked={ticked > 0 && (ticked === own.length || 'mixed')}
      aria-label={`${statement ? `${statement.from.name}, ${clockTime(statement.time)}: ` : ''}${summaryOf(first)}`}
      data-row={rows[index]?.key}
      tabIndex={index === active ? 0 : -1}
      onClick={({ shiftKey }) => press(shiftKey)}
      onKeyDown={onKeyDown}
    >
      <Check aria-hidden />
    </button>
  );
}

function isSelectable(item: TimelineItem): item is ThreadedEntry {
  return 'order' in item && !isGroupEvent(item.verified?.statement.type ?? '');
}
