import { CountersignError } from '../error.ts';
import type { Statement } from './statement.ts';

/** The newest statement of a chain. */
export interface Head {
  seq: number;
  id: string;
}

/** The heads of one conversation, by chain. */
export type Heads = Readonly<Record<string, Head>>;

/** The same whichever of the two is named first. */
export function chatId(a: string, b: string): string {
  return a < b ? `${a}:${b}` : `${b}:${a}`;
}

/** A group's chat has the group's id. */
export function isGroupChat(chat: string): boolean {
  return !chat.includes(':');
}

/** Of a chat that is no group's. */
export function membersOf(chat: string): string[] {
  return [...new Set(chat.split(':'))];
}

export function chatOf({ from, to }: Pick<Statement, 'from' | 'to'>): string {
  return to.roster === undefined ? chatId(from.id, to.id) : to.id;
}

/** Names a chain within its conversation. */
export function chainOf({ from, device }: Pick<Statement, 'from' | 'device'>): string {
  return `${from.id}/${device}`;
}

/** Where the next statement of a chain goes. */
export function nextLink(heads: Heads, chain: string): Pick<Statement, 'seq' | 'prev' | 'seen'> {
  const head = heads[chain];
  const seen = Object.entries(heads).flatMap(([other, { id }]) => (other === chain ? [] : [id]));
  return { seq: (head?.seq ?? 0) + 1, prev: head?.id ?? null, seen: seen.sort() };
}

/** Throws unless a statement that is not yet stored is the very next of its chain. */
export function checkLink(heads: Heads, statement: Statement, mayHaveGaps = false): void {
  const { seq, prev } = nextLink(heads, chainOf(statement));
  if (statement.seq > seq) {
    if (mayHaveGaps) return;
    throw new CountersignError(
      'gap',
      `This is number ${statement.seq} of its chain, but number ${seq} has not arrived.`,
    );
  }
  if (statement.seq < seq || statement.prev !== prev) {
    throw new CountersignError(
      'fork',
      `This would start a second history at number ${statement.seq} of the sender’s chain. Sign a new statement.`,
    );
  }
}

/** The ids of the statements that one follows. */
export function linksOf({ prev, seen }: Statement): string[] {
  return prev === null ? seen : [prev, ...seen];
}
