import { useEffect, useRef, type RefObject } from 'react';

/** Focus and the scroll position go to the top of this element when it appears, so reading starts there. */
export function useStartHere(): RefObject<HTMLDivElement | null> {
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => {
    ref.current?.focus({ preventScroll: true });
    ref.current?.closest('.dialog-body')?.scrollTo({ top: 0 });
  }, []);
  return ref;
}
