import type { Chat } from '../stored/chats.ts';

/** Whether someone else has written since the user's last receipt. */
export function owesReceipt(chat: Chat, user: string): boolean {
  return unreceipted(chat, user).length > 0;
}

/** A receipt from another of the user's devices may stand after messages that it had not seen. */
export function receiptedUpTo({ receipts, unread }: Chat, user: string): number {
  return Math.min(receipts[user] ?? 0, (unread[user]?.first ?? Infinity) - 1);
}

export function unreceipted(chat: Chat, user: string): string[] {
  const receipted = receiptedUpTo(chat, user);
  return Object.keys(chat.spoke).filter((id) => id !== user && (chat.spoke[id] ?? 0) > receipted);
}
