import { expected } from '../error.ts';
import { mediaOf } from '../messages/body.ts';
import { allChats, readChat, type Chat } from './chats.ts';
import type { Core } from './Core.ts';
import { loadMedia } from './entries.ts';
import { EAGER_MEDIA_BYTES, type Entry } from './inspection.ts';
import { scanChat, type Watch } from './scanning.ts';

const MAX_LISTED = 100;

export interface AuditFault {
  /** Absent for rows that no chat leads to. */
  place?: { chat: string; position: number };
  message: string;
}

export interface Audit {
  /** Statements, which include receipts, reactions and edits. */
  checked: number;
  faultCount: number;
  /** The first of them. */
  faults: AuditFault[];
}

/** Checks every stored statement from its bytes: signature, body, media and chain. */
export async function auditAll(core: Core, { signal, onProgress }: Watch = {}): Promise<Audit> {
  const { store } = core;
  // Taken at one moment, so that a message sent meanwhile is in neither.
  const { total, chats } = await store.exclusive(async () => ({
    total: await store.count('entries'),
    chats: await Promise.all((await allChats(store)).map((id) => readChat(store, id))),
  }));
  const audit: Audit = { checked: 0, faultCount: 0, faults: [] };
  const add = (fault: AuditFault): void => {
    if (++audit.faultCount <= MAX_LISTED) audit.faults.push(fault);
  };

  async function auditChat({ id: chat, length }: Chat): Promise<void> {
    let next = 1;
    const missingUpTo = (position: number): void => {
      if (position > next)
        add({
          place: { chat, position: next },
          message:
            position - next === 1 ? 'A message is missing.' : `${position - next} messages are missing.`,
        });
    };
    for await (const entry of scanChat(core, chat, 1, length, signal)) {
      const position = Math.floor(entry.position);
      // A hole also breaks the link of what follows it, and is one fault.
      const message = await faultIn(core, entry, position > next ? 'gap' : undefined);
      missingUpTo(position);
      if (message) add({ place: { chat, position }, message });
      next = position + 1;
      audit.checked++;
      onProgress?.(audit.checked / total);
    }
    missingUpTo(length + 1);
  }

  for (const chat of chats) await auditChat(chat);
  if (audit.checked < total)
    add({ message: `Stored rows that belong to no chat: ${total - audit.checked}.` });
  return audit;
}

async function faultIn(
  core: Core,
  { verdict, verified }: Entry,
  explained: string | undefined,
): Promise<string | undefined> {
  const finding = verdict.findings.find(({ code }) => code !== explained);
  const media = mediaOf(verified?.content);
  if (finding || !verified || !media || media.size <= EAGER_MEDIA_BYTES) return finding?.message;
  // A batch leaves large media unread, so that only one is in memory at a time.
  return loadMedia(core, verified.id, media).then(
    () => undefined,
    (error: unknown) => expected(error).message,
  );
}
