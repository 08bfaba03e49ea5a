import './gestures.css';

const HOLD_MS = 450;
/** A finger that has moved less than this is still at rest. */
const REST_PX = 10;
const REPLY_PX = 56;
const FURTHEST_PX = 80;

/** These do something of their own with a finger. */
const TAKEN = 'input, video, .waveform, .bubble-menu';

interface Touch {
  start: PointerEvent;
  bubble: HTMLElement;
  scrolled: number | undefined;
  timer: ReturnType<typeof setTimeout>;
  is: 'resting' | 'held' | 'swiping';
}

let touch: Touch | undefined;
/** The finger has made a gesture, so lifting it is no tap. */
let spent = false;

/** Holding a bubble opens its menu, and pulling it the way that one reads replies to it. */
export function follow(event: PointerEvent, bubble: HTMLElement, reply: (() => void) | undefined): void {
  if (event.type === 'pointerdown') return begin(event, bubble);
  if (touch?.start.pointerId !== event.pointerId) return;
  const forwards = getComputedStyle(bubble).direction === 'rtl' ? -1 : 1;
  const along = (event.clientX - touch.start.clientX) * forwards;
  const across = Math.abs(event.clientY - touch.start.clientY);

  if (event.type !== 'pointermove') {
    const lifted = event.type === 'pointerup';
    if (lifted && touch.is === 'swiping' && along >= REPLY_PX) reply?.();
    // To the browser, a finger that lifts outside a menu dismisses it.
    if (lifted && touch.is === 'held') openMenu(bubble);
    return end();
  }
  if (touch.is === 'resting' && Math.hypot(along, across) > REST_PX) {
    if (!reply || along < 2 * across || hasScrolled(touch)) return end();
    clearTimeout(touch.timer);
    touch.is = 'swiping';
    spent = true;
  }
  if (touch.is !== 'swiping') return;
  bubble.style.translate = `${Math.max(0, Math.min(along, FURTHEST_PX)) * forwards}px`;
  bubble.dataset.swipe = along >= REPLY_PX ? 'far' : 'near';
}

function begin(start: PointerEvent, bubble: HTMLElement): void {
  end();
  const target = start.target as Element;
  // React also passes on what happens in a bubble's dialogs, which lie outside it.
  if (!start.isPrimary || !bubble.contains(target) || target.closest(TAKEN)) return;
  function hold(): void {
    // A link keeps the browser's own menu, which shows where it leads.
    if (!touch || hasScrolled(touch) || target.closest('a[href]')) return end();
    touch.is = 'held';
    spent = true;
    openMenu(bubble);
  }
  touch = { start, bubble, scrolled: scrollOf(bubble), timer: setTimeout(hold, HOLD_MS), is: 'resting' };
}

function end(): void {
  if (!touch) return;
  clearTimeout(touch.timer);
  touch.bubble.style.translate = '';
  delete touch.bubble.dataset.swipe;
  touch = undefined;
}

function openMenu(bubble: HTMLElement): void {
  const menu = bubble.querySelector<HTMLElement>('.bubble-menu > [popover]');
  if (!menu?.isConnected || menu.matches(':popover-open')) return;
  menu.showPopover();
  menu.querySelector<HTMLElement>('[role^=menuitem]')?.focus();
}

const scrollOf = (bubble: HTMLElement): number | undefined => bubble.closest('.log')?.scrollTop;
const hasScrolled = ({ bubble, scrolled }: Touch): boolean => scrollOf(bubble) !== scrolled;

addEventListener('touchstart', () => (spent = false), { passive: true });
addEventListener('touchend', (event) => spent && event.cancelable && event.preventDefault());
addEventListener('contextmenu', (event) => {
  if (touch && !(event.target as Element).closest('a[href]')) event.preventDefault();
});
