import type { LazyVoiceDraft } from '../../session/drafts/LazyVoiceDraft.ts';

const CANCEL_PX = 80;
const LOCK_PX = 60;
/** Anything shorter may be a slow tap, which must not sign a message. */
const SHORTEST_MS = 1000;

/**
 * Follows a press on the microphone to its end. Only letting go sends, and only letting go to the left discards.
 * Every other end keeps the recording: running if the person meant that, and paused if they were interrupted.
 */
export function followHold(press: PointerEvent, button: HTMLElement, voice: LazyVoiceDraft): void {
  const over = new AbortController();
  const listening = { capture: true, signal: over.signal };
  const isLong = (): boolean => (voice.state.recorder?.elapsed() ?? 0) >= SHORTEST_MS;

  function end(then?: 'send' | 'discard' | 'pause'): void {
    if (over.signal.aborted) return;
    over.abort();
    if (then && voice.state.phase === 'recording') voice.state.draft?.[then]();
    voice.setHold(undefined);
  }
  const interrupt = (): void => end(isLong() || document.hidden ? 'pause' : undefined);

  function onMove({ pointerId, buttons, clientX, clientY }: PointerEvent): void {
    if (pointerId !== press.pointerId) return;
    const [left, up] = [press.clientX - clientX, press.clientY - clientY];
    // Without a button, it was let go where the page could not see that.
    if (buttons === 0) interrupt();
    else if (up > LOCK_PX && up > left) end();
    else voice.setHold(left > CANCEL_PX ? 'cancel' : 'send');
  }

  function onUp({ pointerId, timeStamp }: PointerEvent): void {
    if (pointerId !== press.pointerId) return;
    // A busy page hears of a tap's end late, when the recording is already long.
    const held = isLong() && timeStamp - press.timeStamp >= SHORTEST_MS;
    end(voice.state.hold === 'cancel' ? 'discard' : held ? 'send' : undefined);
  }

  voice.setHold('send');
  addEventListener('pointermove', onMove, listening);
  addEventListener('pointerup', onUp, listening);
  for (const event of ['pointercancel', 'pointerdown', 'visibilitychange', 'pagehide'])
    addEventListener(event, interrupt, listening);
  addEventListener('blur', interrupt, { signal: over.signal });
  addEventListener('keydown', ({ key }) => key === 'Escape' && interrupt(), listening);
  withoutClick(button);
  // Someone who is asked for permission is no longer just holding a button.
  void mayRecord().then((may) => may || end());
}

/** The click that follows the press would start a second recording, or land on what has taken the button's place. */
function withoutClick(button: HTMLElement): void {
  const over = new AbortController();
  const listening = { capture: true, signal: over.signal };
  button.addEventListener('touchend', (event) => event.cancelable && event.preventDefault(), { once: true });
  addEventListener('click', (event) => event.detail > 0 && event.stopPropagation(), listening);
  addEventListener('pointerup', () => setTimeout(() => over.abort()), listening);
  for (const event of ['pointerdown', 'pointercancel'])
    addEventListener(event, () => over.abort(), listening);
}

async function mayRecord(): Promise<boolean> {
  try {
    return (await navigator.permissions.query({ name: 'microphone' })).state === 'granted';
  } catch {
    // Where the browser cannot say, its prompt still ends the press by taking the focus or the pointer.
    return true;
  }
}
