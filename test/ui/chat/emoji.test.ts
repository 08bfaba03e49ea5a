import data from 'virtual:emoji';
import { expect, test } from 'vitest';
import { parseBody } from '../../../src/messages/body.ts';
import { toCanonical } from '../../../src/messages/canonical.ts';
import { foundEmoji } from '../../../src/ui/chat/emoji/foundEmoji.ts';

const offered = data.emojis.flatMap(({ emoji, skins = {} }) => [emoji, ...Object.values(skins)]);

test('every emoji of the picker, in every skin tone, is a reaction that the body admits', () => {
  expect(offered.length).toBeGreaterThan(3500);
  for (const emoji of offered)
    expect(parseBody('reaction', toCanonical({ emoji, salt: '0'.repeat(32) })).emoji).toBe(emoji);
});

test('each is spelt as keyboards and the menu spell it, so that equal reactions count together', () => {
  expect(offered).toEqual(expect.arrayContaining(['👍', '❤️', '😂', '😮', '😢', '🙏']));
  expect(offered.filter((emoji) => /\p{Emoji_Presentation}\uFE0F/u.test(emoji))).toEqual([]);
});

test.each([
  ['ok', 'OK hand'],
  ['thumbs', 'Thumbs up'],
  ['check', 'Check mark'],
  [' Heart ', 'Red heart'],
  ['fire', 'Fire'],
  ['no such thing', undefined],
])('a search for %j finds %j first', (search, label) => {
  expect(foundEmoji(data, search).emojis[0]?.label).toBe(label);
});
