import { sha256 } from '../../crypto/sha256.ts';
import { openBody } from '../../messages/body.ts';
import { parseStatement } from '../../messages/statement.ts';
import type { History, Spoken } from '../history.ts';
import type { Carried } from './format.ts';

export type Opened = Spoken & { carried: Carried };

/** Reads a statement and its body. Its signature is still to be checked. */
export async function open({ statement: text, signature, body }: Carried): Promise<Opened> {
  const statement = parseStatement(text);
  const content = await openBody(statement, body);
  return { id: await sha256(text), statement, content, carried: { statement: text, signature, body } };
}

/** A forward's few statements, as the rules ask about them. */
export function historyOf(statements: readonly Spoken[]): History {
  const byId = new Map(statements.map(({ id, statement }) => [id, statement]));
  return {
    find: (id) => Promise.resolve(byId.get(id)),
    isForked: () => Promise.resolve(false),
    affirmations: () => Promise.resolve([]),
    saidAfter: () => Promise.resolve([]),
  };
}
