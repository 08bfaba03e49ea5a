import { useEffect, useState, type FocusEvent, type KeyboardEvent, type RefObject } from 'react';
import { indexAfterKey } from '../../kit/browser/arrowKeys.ts';
import type { Row } from './rows.ts';

export interface RovingRow {
  /** The one row that Tab stops in. */
  active: number;
  onKeyDown: (event: KeyboardEvent) => void;
  onFocus: (event: FocusEvent) => void;
  /** Gives focus to a row that is being scrolled to. */
  moveTo: (key: string) => void;
}

/** Arrow keys move between messages, so that Tab does not have to pass through all of them. */
export function useRovingRow(log: RefObject<HTMLElement | null>, rows: readonly Row[]): RovingRow {
  const [key, setKey] = useState<string>();
  const [move, setMove] = useState<{ key: string; preventScroll: boolean }>();
  const chosen = rows.findIndex((row) => row.key === key);
  const active = chosen < 0 ? rows.length - 1 : chosen;

  useEffect(() => {
    if (!move) return;
    let frame = 0;
    // The virtual list hides a row until it has measured it, and a hidden row takes no focus.
    const focus = (triesLeft: number): void => {
      const row = log.current?.querySelector<HTMLElement>(`[data-row="${move.key}"]`);
      row?.focus({ preventScroll: move.preventScroll });
      if (document.activeElement !== row && triesLeft > 0)
        frame = requestAnimationFrame(() => focus(triesLeft - 1));
    };
    focus(10);
    return () => cancelAnimationFrame(frame);
  }, [log, move]);

  function onKeyDown(event: KeyboardEvent): void {
    // React passes on keys from a message's dialogs, which lie outside the list.
    if (
      event.altKey ||
      event.target instanceof HTMLInputElement ||
      !event.currentTarget.contains(event.target as Node)
    )
      return;
    const index = indexAfterKey(event.key, active, rows.length);
    if (index === undefined || index === active) return;
    event.preventDefault();
    moveTo(rows[index]?.key ?? '', false);
  }

  function moveTo(next: string, preventScroll = true): void {
    setKey(next);
    setMove({ key: next, preventScroll });
  }

  function onFocus({ target }: FocusEvent): void {
    const row = target.closest<HTMLElement>('[data-row]')?.dataset.row;
    if (row) setKey(row);
  }

  return { active, onKeyDown, onFocus, moveTo };
}
