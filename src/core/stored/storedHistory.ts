import { verify } from '../../crypto/signature.ts';
import { NEXT_STATEMENTS, type History, type Signed } from '../../rules/history.ts';
import { EntryRow, wellFormed } from '../../storage/schema.ts';
import { MAX_NUMBER } from '../../storage/Store.ts';
import { readChat, type Chat } from './chats.ts';
import type { Core } from './Core.ts';
import type { Identity } from './Directory.ts';
import { findEntry, statementIn } from './entries.ts';

const BATCH = 500;

/** A stored chat, as the rules ask about it. Nothing is read until they do. Without `users`, the directory's are used. */
export function storedHistory(
  { store, directory }: Core,
  users: readonly Identity[] | undefined,
  id: string,
): History {
  let chat: Promise<Chat> | undefined;
  let affirmations: Promise<Signed[]> | undefined;
  const summary = (): Promise<Chat> => (chat ??= readChat(store, id));
  const rowsAt = (first: number, last: number, limit?: number): Promise<unknown[]> =>
    store.list('entries', { index: 'place', from: [id, first], to: [id, last], limit });

  async function signedAmong(stored: readonly unknown[]): Promise<Signed[]> {
    const signers = users ?? (await directory.all());
    const signed: Signed[] = [];
    for (const row of stored.flatMap((each) => wellFormed(EntryRow, each) ?? [])) {
      const statement = row.held ? undefined : await statementIn(row);
      const key = signers
        .find((user) => user.id === statement?.from.id)
        ?.keyring?.findAnywhere(statement?.key ?? '');
      if (statement && key && (await verify(key, row.statement, row.signature)))
        signed.push({ id: row.id, statement });
    }
    return signed;
  }

  async function readAffirmations(): Promise<Signed[]> {
    const rows = await Promise.all(((await summary()).affirmations ?? []).map((at) => rowsAt(at, at)));
    return (await signedAmong(rows.flat())).filter(({ statement }) => statement.type === 'affirm');
  }

  return {
    async find(wanted) {
      const row = await findEntry(store, wanted);
      return row?.chat === id ? statementIn(row) : undefined;
    },
    isForked: async (chain) => !!(await summary()).forks?.some((fork) => fork.chain === chain),
    affirmations: () => (affirmations ??= readAffirmations()),
    async saidAfter(user, ids) {
      const rows = await Promise.all(ids.map((each) => findEntry(store, each)));
      const said: unknown[] = [];
      for (
        let from = Math.min(...rows.map((row) => row?.position ?? MAX_NUMBER));
        said.length < NEXT_STATEMENTS;
      ) {
        const batch = (await rowsAt(from, MAX_NUMBER, BATCH)).flatMap(
          (each) => wellFormed(EntryRow, each) ?? [],
        );
        const last = batch.at(-1);
        if (!last) break;
        said.push(...batch.filter((row) => row.from === user));
        from = last.position + 1;
      }
      return signedAmong(said.slice(0, NEXT_STATEMENTS));
    },
  };
}
