import { expect, test } from 'vitest';
import { Agenda } from '../../../src/sync/witness/Agenda.ts';

/** The seconds at which requests are made, where `news` says what happens in each. */
function requests(seconds, news) {
  const agenda = new Agenda();
  const made = [];
  for (let second = 0; second < seconds; second++) {
    const now = second * 1000;
    for (const [chat, urgency] of news(second)) agenda.noteNews(chat, urgency, now);
    for (let next = agenda.next(now); next?.at <= now; next = agenda.next(now)) {
      agenda.remove(next.chat);
      agenda.noteRequest(next.chat, next.urgency, now);
      made.push({ second, chat: next.chat });
    }
  }
  return made;
}

test('a busy chat is stamped soon, then every ten minutes, and at once after an answer', () => {
  const made = requests(1500, (second) => [['chat', second === 700 ? 'answer' : 'routine']]);
  expect(made.map(({ second }) => second)).toEqual([20, 620, 701, 1301]);
});

test('a flood of answers in many chats causes four requests a minute, and starves no other chat', () => {
  const made = requests(600, (second) => [
    ...['a', 'b', 'c'].map((chat) => [chat, 'answer']),
    ...(second === 300 ? [['honest', 'answer']] : []),
  ]);
  expect(made.length).toBeLessThanOrEqual(6 + 40);
  expect(made.find(({ chat }) => chat === 'honest').second).toBeLessThanOrEqual(360);
});

test('a clock that is set back a year delays nothing by more than the usual wait', () => {
  const [agenda, year] = [new Agenda(), 365 * 86_400_000];
  for (let count = 0; count < 6; count++) agenda.noteRequest('chat', 'routine', year);
  agenda.noteNews('chat', 'routine', 0);
  expect(agenda.next(0).at).toBe(600_000);
  expect(agenda.next(600_000).at).toBe(600_000);
});
