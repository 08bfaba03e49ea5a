import type { DOMAttributes, PointerEvent } from 'react';

let gestures: Promise<typeof import('./gestures.ts') | undefined> | undefined;

/** Props for a bubble. The code for gestures comes at the first touch, and is then told all that has happened, in order. */
export function touchHandlers(reply: (() => void) | undefined): DOMAttributes<HTMLElement> {
  function pass({ nativeEvent, currentTarget }: PointerEvent<HTMLElement>): void {
    if (nativeEvent.pointerType !== 'touch') return;
    gestures ??= import('./gestures.ts').catch(() => undefined);
    void gestures.then((loaded) => loaded?.follow(nativeEvent, currentTarget, reply));
  }
  return { onPointerDown: pass, onPointerMove: pass, onPointerUp: pass, onPointerCancel: pass };
}
