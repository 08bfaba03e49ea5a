/** Puts text in place of a box's selection, as if it had been typed. */
export function typeInto(box: HTMLTextAreaElement, text: string): void {
  box.focus();
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- every other way empties the box's undo history
  document.execCommand('insertText', false, text);
}
