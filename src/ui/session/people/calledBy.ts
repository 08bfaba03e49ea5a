import type { Content } from '../../../messages/body.ts';
import type { Party } from '../../../messages/statement.ts';
import type { Identity, TimelineItem } from '../../../server/app/vocabulary.ts';

export type Caller = Party & Pick<Identity, 'nicknames'>;

/** What a user calls someone. It is for their screen only: whatever is signed, saved or sent takes the `name`. */
export function calledBy(me: Caller | undefined, { id, name }: Party): string {
  return me?.nicknames?.[id] ?? name;
}

/** A change of roster as it reads to this user. Other content names nobody. */
export function contentFor(me: Caller, content: Content): Content {
  if (content.kind !== 'roster') return content;
  const called = (party: Party): Party => ({ id: party.id, name: calledBy(me, party) });
  return { ...content, members: content.members.map(called), removed: content.removed.map(called) };
}

/** The same for an item, to be put in one line. */
export function itemFor(me: Caller, item: TimelineItem): TimelineItem {
  if ('missing' in item || item.verified?.content.kind !== 'roster') return item;
  const content = contentFor(me, item.verified.content);
  return {
    ...item,
    verified: { ...item.verified, content },
    thread: item.thread && { ...item.thread, content },
  };
}
