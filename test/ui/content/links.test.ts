import { expect, test } from 'vitest';
import { toSpans } from '../../../src/ui/content/message/links.ts';
import { textParts } from '../../../src/ui/content/message/textParts.ts';

const hrefs = (spans) => spans.flatMap(({ href }) => href ?? []);

test.each([
  ['see https://example.com/a_(b).', ['https://example.com/a_(b)']],
  ['(www.example.org) or a@example.org', ['https://www.example.org', 'mailto:a@example.org']],
  ['[https://a.example/x](https://b.example/y)', ['https://a.example/x', 'https://b.example/y']],
  ['"https://example.org/?q=a,b&r[]=1#top", he said', ['https://example.org/?q=a,b&r[]=1#top']],
  ['http://localhost:8080/x, http://[::1]:80/', ['http://localhost:8080/x', 'http://[::1]:80/']],
  ['At example.com/menu or bbc.co.uk?', ['https://example.com/menu', 'https://bbc.co.uk']],
  ["mailto:o'neil+x@example.py.", ["mailto:o'neil+x@example.py"]],
  ['https://example.md and www.example.py', ['https://example.md', 'https://www.example.py']],
  ['https://zh.wikipedia.org/wiki/北京。', ['https://zh.wikipedia.org/wiki/北京']],
  ['https://例子.中国/ https://münchen.de', ['https://例子.中国/', 'https://münchen.de']],
  ['请看https://example.org然后回复', ['https://example.org']],
  ['example.com에서 https://example.org/a,然后', ['https://example.com', 'https://example.org/a']],
  ['https://example.org/a👍 ❤️example.com', ['https://example.org/a', 'https://example.com']],
  ['run setup.py and read README.md', []],
  ['main.rs run.sh a.zip clip.mov libc.so Safari.app src/a.com example.com.txt ASP.NET', []],
  ['icon@2x.png react@19.3.1 1.2.3 e.g. done.it works', []],
  ['javascript:alert(1) data:text/html,x file:///etc/passwd ftp://example.com', []],
  ['https://bank.com@evil.com/ https://bank.com:x@evil.com https://bank.com%2eevil.com', []],
  ['https://bank.com\u200B.evil.com https:// https://a:b', []],
  ['\u202E https://moc.knab.com', []],
])('the links in %j are %j, and no text is lost', (text, links) => {
  const spans = toSpans(text);
  expect(hrefs(spans)).toEqual(links);
  expect(spans.map((span) => span.text).join('')).toBe(text);
});

test('a link ends at every mark of punctuation outside ASCII', () => {
  const marks = Array.from({ length: 0x1ff80 }, (_, at) => String.fromCodePoint(at + 0x80)).filter((each) =>
    /\p{P}/u.test(each),
  );
  expect(marks).toEqual(expect.arrayContaining([...'，。、）」؟،।։።»…']));
  for (const address of ['https://example.org/a', 'https://example.org', 'www.example.org', 'a@example.org'])
    expect(marks.filter((mark) => toSpans(`${address}${mark}next`)[0].text !== address)).toEqual([]);
});

test('a fold makes no link of the start of an address', () => {
  const text = 'a.com https://bank.com.evil.example';
  for (const length of [22, 23]) {
    const parts = textParts(text, [], length);
    expect(hrefs(parts)).toEqual(['https://a.com']);
    expect(parts.map((part) => part.text).join('')).toBe(text.slice(0, length));
  }
});

test('a mention splits neither an address nor the guard against direction marks', () => {
  const members = [{ id: 'a'.repeat(64), name: 'Ann' }];
  expect(hrefs(textParts('\u202E @Ann https://moc.knab.com', members))).toEqual([]);
  expect(hrefs(textParts('@Ann https://example.org/(@Ann)', members))).toEqual([
    'https://example.org/(@Ann)',
  ]);
});
