import { visible } from '../messages/visible.ts';

/** Nothing from a file can move the cursor or reverse the text. */
export function print(text: string): void {
  console.log(visible(text));
}

/** JSON leaves C1 controls and direction marks as they are, so they are escaped too. */
export function printJson(value: unknown): void {
  const escape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  console.log(JSON.stringify(value, null, 2).replace(/[\u007F-\u009F\p{Bidi_Control}]/gu, escape));
}
