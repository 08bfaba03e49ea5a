import { isMessage } from '../../messages/body.ts';
import { parseStatement } from '../../messages/statement.ts';
import type { Header, PacketEntry } from '../packet.ts';
import { tagOf } from './tag.ts';

/** The tag to wake a packet's receiver with, if it brings a message of its sender's that will count as unread. */
export async function wakeFor(
  { from, to, chat }: Pick<Header, 'from' | 'to' | 'chat'>,
  entries: readonly PacketEntry[],
): Promise<string | false> {
  const isNews = ({ statement, body, early }: PacketEntry): boolean => {
    // A large group's packet passes on hundreds of receipts, which need not each be parsed.
    if (early || body === '' || statement.includes('"type":"receipt"')) return false;
    const parsed = parseStatement(statement);
    return parsed.from.id === from && isMessage(parsed.type);
  };
  return from !== to && entries.some(isNews) && tagOf(to, chat);
}
