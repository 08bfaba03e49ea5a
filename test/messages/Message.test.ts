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
