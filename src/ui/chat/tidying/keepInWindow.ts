const MARGIN = 8;

/** Moves a menu no further than it takes to show all of it. */
export function keepInWindow(menu: HTMLElement | null | undefined): void {
  if (!menu) return;
  const { top, left, width, height } = menu.getBoundingClientRect();
  menu.style.top = `${Math.max(MARGIN, Math.min(top, innerHeight - height - MARGIN))}px`;
  menu.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - width - MARGIN))}px`;
}
