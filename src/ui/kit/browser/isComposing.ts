/** Safari ends a composition before the key press that confirms it, and marks that press only by this code. */
const COMPOSING_KEY_CODE = 229;

/** Whether a key press belongs to an input method, as when Enter picks a Chinese character. */
export function isComposing(event: KeyboardEvent): boolean {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else tells of Safari's confirming Enter
  return event.isComposing || event.keyCode === COMPOSING_KEY_CODE;
}
