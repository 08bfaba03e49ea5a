import { useEffect, useRef, useState, type FocusEvent, type KeyboardEvent, type RefObject } from 'react';
import { indexAfterKey } from '../controls/arrowKeys.ts';
import type { Row } from './rows.ts';

export interface RovingRow {
  /** The one row that Tab stops in. */
  active: number;
  onKeyDown: (event: KeyboardEvent) => void;
  onFocus: (event: FocusEvent) => void;
}

/** Arrow keys move between messages, so that Tab does not have to pass through all of them. */
export function useRovingRow(log: RefObject<HTMLElement | null>, rows: readonly Row[]): RovingRow {
  const [key, setKey] = useState<string>();
  const moving = useRef(false);
  const chosen = rows.findIndex((row) => row.key === key);
  const active = chosen < 0 ? rows.length - 1 : chosen;

  useEffect(() => {
    if (!moving.current) return;
    let frame = 0;
    // The virtual list hides a row until it has measured it, and a hidden row takes no focus.
    const focus = (triesLeft: number): void => {
      const row = log.current?.querySelector<HTMLElement>(`[data-row="${key ?? ''}"]`);
      row?.focus();
      moving.current = document.activeElement !== row && triesLeft > 0;
      if (moving.current) frame = requestAnimationFrame(() => focus(triesLeft - 1));
    };
    focus(10);
    return () => cancelAnimationFrame(frame);
  }, [log, key]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target instanceof HTMLInputElement) return;
    const index = indexAfterKey(event.key, active, rows.length);
    if (index === undefined || index === active) return;
    event.preventDefault();
    moving.current = true;
    setKey(rows[index]?.key);
  }

  function onFocus({ target }: FocusEvent): void {
    const row = target.closest<HTMLElement>('[data-row]')?.dataset.row;
    if (row) setKey(row);
  }

  return { active, onKeyDown, onFocus };
}
