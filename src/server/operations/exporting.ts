import type { Core } from '../../core/stored/Core.ts';
import type { Route } from '../../core/writing/sending.ts';
import { chatOf } from '../../messages/chain.ts';
import { MAX_NUMBER } from '../../storage/Store.ts';
import { optionsIn, stringsIn, wrongArgument } from './arguments.ts';
import { findItem } from './findItem.ts';

export async function exportChat(
  core: Core,
  route: Route,
  options: unknown,
): Promise<Uint8Array<ArrayBuffer>> {
  const { first, last, withhold = [] } = optionsIn(options, ['first', 'last', 'withhold']);
  const positionOf = async (id: unknown, name: string): Promise<number> =>
    (await findItem(core, route, id, name)).position;
  const range = {
    first: first === undefined ? 1 : await positionOf(first, 'first'),
    last: last === undefined ? MAX_NUMBER : await positionOf(last, 'last'),
  };
  if (range.first > range.last) throw wrongArgument('first', 'no later than `last`');
  const withheld = await Promise.all(stringsIn(withhold, 'withhold').map((id) => positionOf(id, 'withhold')));
  const { buildProof } = await import('../../proof/buildProof.ts');
  const whole = first === undefined && last === undefined;
  const proof = await buildProof(core, route.from, {
    chat: chatOf(route),
    withheld,
    ...(!whole && { range }),
  });
  return new Uint8Array(await proof.arrayBuffer());
}
