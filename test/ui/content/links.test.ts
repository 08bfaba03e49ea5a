import { expect, test } from 'vitest';
import { toSpans } from '../../../src/ui/content/message/links.ts';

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
