import type { TimelineItem } from '../../../core/reading/timeline.ts';
import type { Statement } from '../../../messages/statement.ts';

export function statementOf(item: TimelineItem): Statement | undefined {
  return 'missing' in item ? undefined : item.verified?.statement;
}
