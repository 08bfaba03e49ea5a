import { useRef, useState, type RefObject } from 'react';
import { flushSync } from 'react-dom';

export interface Point {
  x: number;
  y: number;
}

export interface Zoom {
  /** The box that scrolls. Its first child is what grows. */
  stage: RefObject<HTMLDivElement | null>;
  /** 1 is fitted to the stage. */
  level: number;
  max: number;
  /** Keeps what is at this point of the screen in its place, or else what is in the middle. */
  by: (factor: number, around?: Point) => void;
  reset: () => void;
}

export const ZOOM_STEP = 1.5;

export function useZoom(max: number): Zoom {
  const stage = useRef<HTMLDivElement>(null);
  const [level, setLevel] = useState(1);

  function by(factor: number, around?: Point): void {
    const box = stage.current;
    const content = box?.firstElementChild;
    if (!box || !content) return;
    const frame = box.getBoundingClientRect();
    const { x, y } = around ?? { x: frame.x + frame.width / 2, y: frame.y + frame.height / 2 };
    const before = content.getBoundingClientRect();
    flushSync(() => setLevel((last) => (last * factor < 1.01 ? 1 : Math.min(max, last * factor))));
    const after = content.getBoundingClientRect();
    box.scrollBy(
      after.x + ((x - before.x) / before.width) * after.width - x,
      after.y + ((y - before.y) / before.height) * after.height - y,
    );
  }

  return { stage, level, max, by, reset: () => by(0) };
}
