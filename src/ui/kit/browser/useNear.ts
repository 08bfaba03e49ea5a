import { useEffect, useState, type RefObject } from 'react';

/** Whether an element is in sight, or within a screen of it. */
export function useNear(ref: RefObject<HTMLElement | null>): boolean {
  const [near, setNear] = useState(false);
  useEffect(() => {
    if (!ref.current) return;
    // A margin counts only on the box that clips.
    let root = ref.current.parentElement;
    while (root && getComputedStyle(root).overflowY !== 'auto') root = root.parentElement;
    const observer = new IntersectionObserver((seen) => setNear(!!seen.at(-1)?.isIntersecting), {
      root,
      rootMargin: '100% 0px',
    });
    observer.observe(ref.current);
    return () => observer.disconnect();
  }, [ref]);
  return near;
}
