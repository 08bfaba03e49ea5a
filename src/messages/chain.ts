import * as v from 'valibot';
import { Count } from './canonical.ts';
import type { Statement } from './statement.ts';

/** The newest statement of a chain. */
export interface Head {
  seq: number;
  id: string;
  /** Its position in the chat, if that is known. */
  at?: number;
  /** If it is a receipt: the newest statement of the chain that is not, or zeros. */
  said?: { seq: number; at: number };
}

/** The newest statement of a chain that is no receipt. One whose position is not known counts as the last. */
export function saidIn({ seq, at = Infinity, said }: Head): { seq: number; at: number } {
  return said ?? { seq, at };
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

/** The ids of the statements that one follows. */
export function linksOf({ prev, seen }: Statement): string[] {
  return prev === null ? seen : [prev, ...seen];
}

/** For each chain, the number of its last statement. */
export const VersionVector = v.record(v.pipe(v.string(), v.maxLength(100)), Count);
export type VersionVector = v.InferOutput<typeof VersionVector>;

export function furthest(...vectors: VersionVector[]): VersionVector {
  const result = new Map<string, number>();
  for (const [chain, seq] of vectors.flatMap((each) => Object.entries(each)))
    result.set(chain, Math.max(seq, result.get(chain) ?? 0));
  return Object.fromEntries(result);
}

export function covers(vector: VersionVector, statement: Statement): boolean {
  return statement.seq <= (vector[chainOf(statement)] ?? 0);
}
