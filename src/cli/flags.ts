import { CountersignError } from '../error.ts';
import { quoted } from '../messages/visible.ts';

/** Fixed, because a browser keeps its data by address: another port is another, empty, app. */
export const PORT_FLAG = { type: 'string', default: '7420' } as const;

export function portOf(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new CountersignError('usage', `--port takes a number from 0 to 65535, not ${quoted(text)}.`);
}

/** A positive number, in the flag's unit times `unit`. */
export function amountOf(flag: string, text: string, unit: number): number {
  const amount = Math.round(Number(text) * unit);
  if (amount >= 1 && Number.isSafeInteger(amount)) return amount;
  throw new CountersignError('usage', `--${flag} takes a positive number, not ${quoted(text)}.`);
}
