import { expect, test } from 'vitest';
import { safeFileName } from '../../src/ui/controls/download.ts';
import { toSpans } from '../../src/ui/message/links.ts';
import { snippet } from '../../src/ui/search/snippet.ts';
import { toRows } from '../../src/ui/timeline/rows.ts';
import { lookalikesAmong } from '../../src/ui/users/lookalikes.ts';

test.each([
  ['see https://example.com/a_(b).', ['https://example.com/a_(b)']],
  ['(www.example.org) or a@example.org', ['https://www.example.org', 'mailto:a@example.org']],
  ['javascript:alert(1) data:text/html,x file:///etc/passwd ftp://example.com', []],
  ['https://bank.com@evil.com/', []],
  ['\u202E https://moc.knab.com', []],
])('the links in %j are %j, and no text is lost', (text, links) => {
  const spans = toSpans(text);
  expect(spans.flatMap(({ href }) => href ?? [])).toEqual(links);
  expect(spans.map((span) => span.text).join('')).toBe(text);
});

test.each([
  ['Le Café de Flore', 'CAFE', ['Le ', 'Café', ' de Flore']],
  ['Große Straße', 'strasse', ['Große ', 'Straße', '']],
  [`${'x'.repeat(40)}合同已签`, '合同', [`…${'x'.repeat(24)}`, '合同', '已签']],
])('a snippet of %j marks %j as it was written', (text, query, parts) => {
  expect(snippet(text, query)).toEqual(parts);
});

test('a file name cannot leave its folder or disguise its extension', () => {
  expect(safeFileName('../a\\b\u202Efdp.exe. ')).toBe('_a_b_fdp.exe');
  expect(safeFileName('..')).toBe('file');
});

test.each([
  ['Mark', 'M\u0430rk', 1],
  ['Mark', 'm\u0430RK', 1],
  ['Mark', 'Ma\u200Drk', 1],
  ['Bill', 'BiII', 1],
  ['Mark', 'Marc', 0],
])('%s and %s give %i look-alike', (a, b, count) => {
  expect(lookalikesAmong([{ id: '1', name: a }])({ id: '2', name: b })).toHaveLength(count);
});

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
