import { expect, test } from 'vitest';
import { toRows } from '../../../src/ui/chat/timeline/rows.ts';

test('bubbles group by sender within five minutes, and break at days, gaps and the first unread', () => {
  const said = (id, time) => ({
    verified: { statement: { from: { id }, time: new Date(time).toISOString() } },
  });
  const items = [
    said('a', '2030-01-01T23:50'),
    said('a', '2030-01-01T23:52'),
    said('a', '2030-01-01T23:59'),
    said('a', '2030-01-02T00:01'),
    said('b', '2030-01-02T00:01'),
    { missing: 1 },
    said('b', '2030-01-02T00:02'),
    said('b', '2030-01-02T00:02'),
  ].map((item, index) => ({ ...item, position: index + 1 }));
  const marks = toRows(items, 8).map((row) =>
    [row.day && 'day', row.startsUnread && 'unread', row.joinsAbove && 'up', row.joinsBelow && 'down']
      .filter(Boolean)
      .join(),
  );
  expect(marks).toEqual(['day,down', 'up', '', 'day', '', '', '', 'unread']);
});
