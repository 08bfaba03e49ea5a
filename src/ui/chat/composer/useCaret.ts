import { useCallback, useSyncExternalStore, type RefObject } from 'react';

const EVENTS = ['selectionchange', 'keyup', 'click', 'focusin', 'focusout'];

function subscribe(onChange: () => void): () => void {
  for (const type of EVENTS) document.addEventListener(type, onChange);
  return () => EVENTS.forEach((type) => document.removeEventListener(type, onChange));
}

/** Where the caret is in a box, while that has the focus and nothing is selected. */
export function useCaret(box: RefObject<HTMLTextAreaElement | null>): number | undefined {
  const read = useCallback(() => {
    const { current } = box;
    if (!current || current !== document.activeElement) return undefined;
    return current.selectionStart === current.selectionEnd ? current.selectionEnd : undefined;
  }, [box]);
  return useSyncExternalStore(subscribe, read);
}
