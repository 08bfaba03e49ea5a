import { expect, test } from 'vitest';
import { mentionable, mentionsIn } from '../../src/messages/mentions.ts';
import { mentionOf, mentionOffer } from '../../src/ui/chat/composer/mentionOffer.ts';

const NAMES = ['Ann', 'Ann Lee', 'Sam', 'sam', 'Zoë (HR)', '张三', 'Mark', 'M\u0430rk'];
const members = NAMES.map((name, at) => ({ id: String(at).repeat(64), name }));
const named = (text, among = members) =>
  mentionsIn(text, among).flatMap(({ users }) => users.map((id) => NAMES[id[0]]));

test.each([
  ['@Ann, look', ['Ann']],
  ['(@ann) and @ANN’s', ['Ann', 'Ann']],
  ['@Ann Lee.', ['Ann Lee']],
  ['@Ann Leeds is far', ['Ann']],
  ['@Anna @Ann-Marie @ann.example @Ann_2 @ Ann', []],
  ['lee@Ann x.@Ann bob@ann.org @ann@example.org', []],
  ['https://example.org/@Ann example.org/@Ann https://example.org/?by:@Ann', []],
  ['@Sam', ['Sam', 'sam']],
  ['@Sam#33333333', ['sam']],
  ['@Sam#99999999 @Sam#00000000', []],
  ['❤️@Zoë (HR)!', ['Zoë (HR)']],
  ['你好＠张三请看', ['张三']],
])('%j mentions %j', (text, names) => expect(named(text)).toEqual(names));

test('what the list writes for a member mentions that member alone', () => {
  for (const member of members) expect(named(`${mentionOf(member, members)} hi`)).toEqual([member.name]);
  expect([0, 2, 6].map((at) => mentionOf(members[at], members))).toEqual([
    '@Ann',
    '@Sam#22222222',
    '@Mark#66666666',
  ]);
});

test('an admin who lists someone under another name cannot make that name mention them', () => {
  const among = mentionable({ members: [{ ...members[0], name: 'everyone' }] }, members[0]);
  expect([named('@everyone', among), named('@Ann', among)]).toEqual([[], ['Ann']]);
});

test.each([
  ['hi @an|', ['Ann', 'Ann Lee']],
  ['@le| there', ['Ann Lee']],
  ['@Ann L|', ['Ann Lee']],
  ['@zoe|', ['Zoë (HR)']],
  ['@Ann |', undefined],
  ['@A|nn', undefined],
  ['me@an|', undefined],
  ['5 @ |', undefined],
])('%j offers %j', (typed, names) => {
  const offer = mentionOffer(typed.replace('|', ''), typed.indexOf('|'), members);
  expect(offer?.members.map(({ name }) => name)).toEqual(names);
});

test.each(['@Ze', '@boss', '@Al', '@'])('%j offers Alice once, who is nicknamed Zed Boss', (typed) => {
  const alice = { id: 'a', name: 'Alice' };
  const me = { id: 'b', name: 'Bob', nicknames: { a: 'Zed Boss' } };
  expect(mentionOffer(typed, typed.length, [alice], me)?.members).toEqual([alice]);
});
