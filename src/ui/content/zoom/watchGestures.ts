import type { Point } from './useZoom.ts';

const SWIPE_PX = 50;
/** The wheel's travel that zooms by a factor of e. A touchpad's pinch comes as a wheel with Ctrl, in smaller steps. */
const WHEEL_PX = 300;
const PINCH_PX = 100;
const LINE_PX = 30;

export interface Gestures {
  /** Otherwise the wheel scrolls, and zooms only with Ctrl. */
  wheelZooms: boolean;
  onZoom: (factor: number, around: Point) => void;
  onSwipe: (step: 1 | -1) => void;
}

/** Wheel, pinch, swipe and dragging with a mouse. One finger scrolls as it does anywhere. Gives what stops it. */
export function watchGestures(stage: HTMLElement, { wheelZooms, onZoom, onSwipe }: Gestures): () => void {
  const aborter = new AbortController();
  // React's own listeners are passive, and could not keep the browser from zooming the whole page.
  const on = <K extends keyof HTMLElementEventMap>(
    type: K,
    act: (event: HTMLElementEventMap[K]) => void,
  ): void => stage.addEventListener(type, act, { passive: false, signal: aborter.signal });
  let spread = 0;
  let swipeStart: Touch | undefined;

  on('wheel', (event) => {
    if (!wheelZooms && !event.ctrlKey) return;
    event.preventDefault();
    const travel = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PX);
    const power = -travel / (event.ctrlKey ? PINCH_PX : WHEEL_PX);
    onZoom(Math.exp(Math.max(-0.5, Math.min(0.5, power))), event);
  });
  on('touchstart', ({ touches }) => {
    spread = pinchOf(touches)?.spread ?? 0;
    swipeStart = touches.length === 1 ? touches[0] : undefined;
  });
  on('touchmove', (event) => {
    const pinch = pinchOf(event.touches);
    if (!pinch || !spread) return;
    if (event.cancelable) event.preventDefault();
    onZoom(pinch.spread / spread, pinch);
    spread = pinch.spread;
  });
  on('touchend', ({ changedTouches: [end] }) => {
    if (!swipeStart || !end) return;
    const [across, down] = [end.clientX - swipeStart.clientX, end.clientY - swipeStart.clientY];
    if (Math.abs(across) > Math.max(SWIPE_PX, 2 * Math.abs(down))) onSwipe(across < 0 ? 1 : -1);
  });
  on('pointerdown', ({ pointerType, pointerId, target }) => {
    // Not on the stage itself, whose scroll bars are dragged the other way.
    if (pointerType === 'mouse' && target instanceof HTMLImageElement) target.setPointerCapture(pointerId);
  });
  on('pointermove', ({ pointerId, pointerType, target, movementX, movementY }) => {
    if (pointerType === 'mouse' && (target as Element).hasPointerCapture(pointerId))
      stage.scrollBy(-movementX, -movementY);
  });
  return () => aborter.abort();
}

function pinchOf([one, other]: TouchList): (Point & { spread: number }) | undefined {
  if (!one || !other) return undefined;
  return {
    x: (one.clientX + other.clientX) / 2,
    y: (one.clientY + other.clientY) / 2,
    spread: Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY),
  };
}
