import { useEffect, useEffectEvent, useRef, type RefObject } from 'react';

/**
 * Arrow keys lead from the search box through the results' links and back, and Enter in the box follows the first.
 * Until the results are `current`, an Enter waits for them.
 */
export function useResultKeys(query: string, current: boolean): RefObject<HTMLElement | null> {
  const results = useRef<HTMLElement>(null);
  const entered = useRef<string>(undefined);

  const followFirst = useEffectEvent(() => {
    if (!current) return;
    if (entered.current === query) results.current?.querySelector('a')?.click();
    entered.current = undefined;
  });
  useEffect(() => followFirst());

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const stops = [document.getElementById('search'), ...(results.current?.querySelectorAll('a') ?? [])];
    const index = stops.indexOf(event.target as HTMLElement);
    if (index < 0 || event.altKey || event.isComposing) return;
    if (event.key === 'Enter' && index === 0 && query.trim()) {
      // The chat's composer may take the focus, and would get the key.
      event.preventDefault();
      entered.current = query;
      followFirst();
    }
    const next = { ArrowDown: index + 1, ArrowUp: index - 1, Escape: 0 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    stops[next]?.focus();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);

  return results;
}
