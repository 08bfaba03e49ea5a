import { mediaOf } from '../../messages/body.ts';
import { allChats, lastPosition, readChat, type Chat } from '../stored/chats.ts';
import type { Core } from '../stored/Core.ts';
import { loadMedia, mediaFault } from '../stored/media.ts';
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

/** Positions of one chat, both included. */
export interface Stretch {
  chat: string;
  first: number;
  last: number;
  endsChat: boolean;
}

/** How the work is shared out: `check` is called once for each share, all at the same time. */
export interface Sharing {
  shares: (statements: number) => number;
  check: (share: Stretch[]) => Promise<Audit>;
}

/** Checks every stored statement from its bytes: signature, body, media and chain. */
export async function auditAll(
  core: Core,
  { shares, check }: Sharing = { shares: () => 1, check: (share) => auditShare(core, share) },
): Promise<Audit> {
  const { store } = core;
  // Taken at one moment, so that a message sent meanwhile is in neither.
  const [total, chats] = await store.exclusive(async () =>
    Promise.all([
      store.count('entries'),
      Promise.all((await allChats(store)).map((id) => readChat(store, id))),
    ]),
  );
  const audit = emptyAudit();
  for (const part of await Promise.all(divide(chats, shares(total)).map(check))) {
    audit.checked += part.checked;
    audit.faultCount += part.faultCount;
    audit.faults = [...audit.faults, ...part.faults].slice(0, MAX_LISTED);
  }
  if (audit.checked < total)
    add(audit, { message: `Stored rows that belong to no chat: ${total - audit.checked}.` });
  return audit;
}

export async function auditShare(
  core: Core,
  share: readonly Stretch[],
  { signal, onProgress }: Watch = {},
): Promise<Audit> {
  const audit = emptyAudit();
  const total = share.reduce((sum, { first, last }) => sum + last - first + 1, 0);
  for (const { chat, first, last, endsChat } of share) {
    // A hole is told by the stretch in which it ends, so that it counts once.
    let next = Math.floor(await lastPosition(core.store, chat, first - 1)) + 1;
    const missingUpTo = (position: number): void => {
      const count = position - next;
      const message = count === 1 ? 'A message is missing.' : `${count} messages are missing.`;
      if (count > 0) add(audit, { place: { chat, position: next }, message });
    };
    for await (const entry of scanChat(core, chat, first, last, signal)) {
      const position = Math.floor(entry.position);
      // A hole also breaks the link of what follows it, and is one fault.
      const message = await faultIn(core, entry, position > next ? 'gap' : undefined);
      missingUpTo(position);
      if (message) add(audit, { place: { chat, position }, message });
      next = position + 1;
      audit.checked++;
      onProgress?.(audit.checked / total);
    }
    if (endsChat) missingUpTo(last + 1);
  }
  return audit;
}

/** Shares of equal size, in the order of the chats. */
function divide(chats: readonly Chat[], count: number): Stretch[][] {
  const size = Math.ceil(chats.reduce((sum, { length }) => sum + length, 0) / count);
  const shares: Stretch[][] = [];
  let given = 0;
  for (const { id: chat, length } of chats) {
    for (let first = 1; first <= length;) {
      const last = Math.min(length, first + size - (given % size) - 1);
      (shares[Math.floor(given / size)] ??= []).push({ chat, first, last, endsChat: last === length });
      given += last - first + 1;
      first = last + 1;
    }
  }
  return shares;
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
    (error: unknown) => mediaFault(error).message,
  );
}

function emptyAudit(): Audit {
  return { checked: 0, faultCount: 0, faults: [] };
}

function add(audit: Audit, fault: AuditFault): void {
  if (++audit.faultCount <= MAX_LISTED) audit.faults.push(fault);
}
