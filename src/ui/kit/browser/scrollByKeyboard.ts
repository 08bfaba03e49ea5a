const FOCUSABLE = 'a[href], button, input, select, summary, textarea, [tabindex="0"]';

/** A ref for a box that may scroll. While it does, and holds nothing to focus, it takes focus itself. */
export function scrollByKeyboard(box: HTMLElement | null): (() => void) | undefined {
  if (!box) return undefined;
  const observer = new ResizeObserver(() => {
    if (box.scrollHeight > box.clientHeight && !box.querySelector(FOCUSABLE)) box.tabIndex = 0;
    else box.removeAttribute('tabindex');
  });
  observer.observe(box);
  return () => observer.disconnect();
}
