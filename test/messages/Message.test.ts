import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Message, TextMessage, VoiceMessage } from '../../src/index.ts';

const RULE = '*************************';
const printed = (type, ...lines) =>
  [
    RULE,
    'david -> jenifer',
    `message type: ${type}`,
    'message time: Sun Nov 13 17:50:43 2022',
    ...lines,
    RULE,
  ].join('\n');

beforeEach(() => vi.setSystemTime('2022-11-13T17:50:43.999Z'));
afterEach(() => vi.useRealTimers());

test('a text message prints in the fixed form', () => {
  const message = new TextMessage('hello everybody', 'david', 'jenifer');
  const written = [];
  message.print({ write: (text) => written.push(text) });
  expect(written.join('')).toBe(`${printed('text', 'text: hello everybody')}\n`);
  expect(`${message}`).toBe(printed('text', 'text: hello everybody'));
});

test('a plain message prints no content, and an empty one has empty fields', () => {
  expect(new Message('note', 'david', 'jenifer').toString()).toBe(printed('note'));
  const empty = new Message();
  expect([empty.getType(), empty.getSender(), empty.getReceiver()]).toEqual(['', '', '']);
});

test('a voice message without a recording is five random bytes', () => {
  const message = new VoiceMessage('david', 'jenifer');
  expect(message.getVoice()).toHaveLength(5);
  expect(message.getVoice()).not.toEqual(new VoiceMessage('david', 'jenifer').getVoice());
  expect(message.toString()).toBe(printed('voice', `voice: ${message.getVoice().join(' ')}`));
});

test('a recording prints its first five bytes and its size, and cannot be changed from outside', () => {
  const bytes = Buffer.from([166, 240, 216, 41, 129, 1, 2]);
  const message = new VoiceMessage('david', 'jenifer', { bytes });
  bytes.fill(0);
  message.getVoice().fill(0);
  expect(message.toString()).toBe(printed('voice', 'voice: 166 240 216 41 129 (7 bytes)'));
});

test('the time is GMT, with the day padded by a space', () => {
  vi.setSystemTime('2022-11-07T01:02:03+05:00');
  expect(new Message().getTime()).toBe('Sun Nov  6 20:02:03 2022');
});

test.each([
  ['an escape sequence', 'a\u001B[2Jb', 'a⟨U+001B⟩[2Jb'],
  ['C1 controls', 'a\u009B2J\u0085b', 'a⟨U+009B⟩2J⟨U+0085⟩b'],
  ['direction marks', 'pay \u202E001\u2066', 'pay ⟨U+202E⟩001⟨U+2066⟩'],
  ['a return and a backspace', 'no\rtext: yes\b', 'no⟨U+000D⟩text: yes⟨U+0008⟩'],
  ['other line breaks', 'a\v\f\u2028b', 'a⟨U+000B⟩⟨U+000C⟩⟨U+2028⟩b'],
  ['ordinary characters', ' Zoë\t👩‍👩‍👧 שלום \\n *** -> ', ' Zoë\t👩‍👩‍👧 שלום \\n *** -> '],
])('a text with %s prints as text, and is kept as typed', (_, text, shown) => {
  const message = new TextMessage(text, 'david', 'jenifer');
  expect(message.toString()).toBe(printed('text', `text: ${shown}`));
  expect(message.getText()).toBe(text);
});

test('the later lines of a text cannot pass for a second message', () => {
  const message = new TextMessage(`hi\n${RULE}\n\njenifer -> david\ntext: I owe you`, 'david', 'jenifer');
  expect(message.toString()).toBe(
    printed('text', 'text: hi', `    | ${RULE}`, '    | ', '    | jenifer -> david', '    | text: I owe you'),
  );
});

test('a name or a type stays within its line', () => {
  const lines = new Message('note\ntext: yes', 'a\u001B[A', `b\n${RULE}`).toString().split('\n');
  expect(lines.slice(1, -2)).toEqual([
    `a⟨U+001B⟩[A -> b⟨U+000A⟩${RULE}`,
    'message type: note⟨U+000A⟩text: yes',
  ]);
});

test.each(['text: I owe you', 'message type: voice', 'jenifer -> david', RULE])(
  'the name %j is quoted, so that it reads as a name',
  (name) => {
    expect(new Message('note', name, 'carol').toString().split('\n')[1]).toBe(`“${name}” -> carol`);
  },
);
