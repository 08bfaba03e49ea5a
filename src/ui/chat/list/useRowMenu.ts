import { useRef, useState, type ComponentProps } from 'react';

const LONG_PRESS_MS = 500;

interface Opening {
  row: HTMLElement;
  x: number;
  y: number;
}

/** Where a row's menu is open, the row's handlers that open it, and the way to close it. */
export function useRowMenu(): [Opening | undefined, ComponentProps<'a'>, () => void] {
  const [at, setAt] = useState<Opening>();
  const press = useRef<number>(undefined);
  const release = (): void => clearTimeout(press.current);

  function openBelow(row: HTMLElement): void {
    const { left, bottom } = row.getBoundingClientRect();
    setAt({ row, x: left + 48, y: bottom });
  }

  const handlers: ComponentProps<'a'> = {
    onContextMenu(event) {
      event.preventDefault();
      if (event.button === 2) setAt({ row: event.currentTarget, x: event.clientX, y: event.clientY });
      else openBelow(event.currentTarget);
    },
    // Apple's systems send no such event for these keys, or for a long press.
    onKeyDown(event) {
      if (event.key !== 'F10' || !event.shiftKey) return;
      event.preventDefault();
      openBelow(event.currentTarget);
    },
    onPointerDown({ pointerType, currentTarget }) {
      if (pointerType !== 'mouse') press.current = window.setTimeout(openBelow, LONG_PRESS_MS, currentTarget);
    },
    onPointerUp: release,
    onPointerCancel: release,
    // Lifting the finger that opened the menu is no tap.
    onTouchEnd: (event) => at && event.cancelable && event.preventDefault(),
  };
  return [at, handlers, () => setAt(undefined)];
}
