/** Gives focus to an element if whatever had it has gone or been hidden. */
export function rescueFocus(element: HTMLElement | null | undefined): void {
  const active = document.activeElement;
  if (!active || active === document.body || active.getClientRects().length === 0) element?.focus();
}
