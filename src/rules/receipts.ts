import type { Group } from './Group.ts';

/** Up to this size, every member gets every receipt at once. */
const FEW_MEMBERS = 3;
const RECENT_SPEAKERS = 24;

/** Whether a group's receipts go only to those whom they answer. The others get them with what is said next. */
export function hasLazyReceipts(group: Group | undefined): boolean {
  return (group?.current?.members.length ?? 0) > FEW_MEMBERS;
}

/**
 * Whose statements a lazy receipt names: those who have written since the reader's last one, and the latest speakers.
 * If it named the other readers' receipts, everyone would need all of them at once. `spoke` gives positions.
 */
export function receiptNames(spoke: Readonly<Record<string, number>>, lastReceipt: number): Set<string> {
  const speakers = Object.entries(spoke).sort(([, a], [, b]) => b - a);
  return new Set(
    speakers.flatMap(([user, at], rank) => (rank < RECENT_SPEAKERS || at > lastReceipt ? user : [])),
  );
}
