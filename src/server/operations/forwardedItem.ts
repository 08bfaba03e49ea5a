import { asksApproval, textOf } from '../../messages/body.ts';
import type { Forwarded } from '../../rules/forward/Forwarded.ts';
import type { Item } from '../Item.ts';

export function forwardedItem(original: Forwarded): Item['forwarded'] {
  const { id, from, to, time, content, versions, withdrawal } = original;
  const text = textOf(content);
  const answers = original.answers
    .filter(({ current }) => current)
    .map(({ from, answer, doubt }) => ({ from, answer, ...(doubt && { disputed: true as const }) }));
  return {
    id,
    type: content.kind === 'voice' || content.kind === 'file' ? content.kind : 'text',
    from,
    to: { id: to.id, name: to.name, ...(to.roster !== undefined && { group: true }) },
    time,
    ...(text !== undefined && { text }),
    ...(asksApproval(content) && { approval: true, answers }),
    ...(withdrawal && { withdrawn: true }),
    ...([...versions, withdrawal].some((each) => each?.doubt) && { disputed: true }),
  };
}
