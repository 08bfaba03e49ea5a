import { linksOf } from '../messages/chain.ts';
import type { Signed } from './history.ts';

/** The ids of a user's statements that nobody else has signed after. Each of `statements` follows only earlier ones. */
export function unwitnessed(statements: readonly Signed[], user: string): Set<string> {
  const witnessed = new Set<string>();
  const alone = new Set<string>();
  for (const { id, statement } of statements.toReversed()) {
    if (statement.from.id === user && !witnessed.has(id)) alone.add(id);
    else for (const link of linksOf(statement)) witnessed.add(link);
  }
  return alone;
}
