import type { Statement } from '../../../messages/statement.ts';
import type { TimelineItem } from '../../../server/app/vocabulary.ts';

export function statementOf(item: TimelineItem): Statement | undefined {
  return 'missing' in item ? undefined : item.verified?.statement;
}
