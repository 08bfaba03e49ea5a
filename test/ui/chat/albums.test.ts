import { expect, test } from 'vitest';
import { toRows } from '../../../src/ui/chat/timeline/rows.ts';

const media = { type: 'image/png', name: 'a.png', width: 4, height: 3 };

function picture({ from = 'a', second = 0, thread = {}, ...content } = {}) {
  const statement = { from: { id: from }, time: new Date(2030, 0, 1, 12, 0, second).toISOString() };
  return { verified: { statement }, thread: { content: { kind: 'file', media, ...content }, ...thread } };
}

/** For each row, the size of its album, with < and > for the two halves of a line. */
function layout(...items) {
  const placed = items.map((item, index) => ({ ...item, position: index + 1 }));
  return toRows(placed, undefined)
    .map(({ tile }) =>
      tile ? `${tile.beside ? '<' : ''}${tile.album.length}${tile.drawnAbove ? '>' : ''}` : '-',
    )
    .join(' ');
}

test('pictures sent together stand two to a line, and a caption begins a new album', () => {
  expect(layout(picture())).toBe('-');
  expect(layout(picture({ text: 'One' }), picture(), picture(), picture({ text: 'Two' }), picture())).toBe(
    '<3 3> 3 <2 2>',
  );
});

test.each([
  ['a request for approval', picture({ approval: true })],
  ['a reply', picture({ replyTo: 'x' })],
  ['a forward', picture({ forward: {} })],
  ['a withdrawn picture', picture({ thread: { withdrawal: {} } })],
  ['a program', picture({ media: { ...media, name: 'a.png.exe' } })],
  ['a picture with a long caption', picture({ text: 'word '.repeat(30) })],
  ['someone else’s picture', picture({ from: 'b' })],
  ['a picture from two minutes later', picture({ second: 120 })],
  ['a message that failed its check', {}],
])('%s is never in an album', (_, item) => {
  expect(layout(picture(), picture(), item, picture())).toBe('<2 2> - -');
});
