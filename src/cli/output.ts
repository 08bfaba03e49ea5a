import { visible, visibleLine } from '../messages/visible.ts';

/** Nothing from a file can move the cursor or reverse the text. Given as lines, it cannot start a line either. */
export function print(text: string | readonly string[]): void {
  console.log(typeof text === 'string' ? visible(text) : text.map(visibleLine).join('\n'));
}

/** JSON leaves C1 controls, line separators and direction marks as they are, so they are escaped too. */
export function printJson(value: unknown): void {
  const escape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  console.log(
    JSON.stringify(value, null, 2).replace(/[\u007F-\u009F\u2028\u2029\p{Bidi_Control}]/gu, escape),
  );
}
