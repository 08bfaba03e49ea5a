import { expect, test } from 'vitest';
import { savedName } from '../../../src/ui/content/voice/savedName.ts';

const statement = { from: { name: 'Bob' }, time: '2026-03-04T05:06:07.000Z' };

test.each([
  ['song.mp3', 'song.mp3'],
  ['Take 2.M4A', 'Take 2.M4A'],
  [undefined, 'Voice from Bob 2026-03-04 05.06.07.mp3'],
  ['', 'Voice from Bob 2026-03-04 05.06.07.mp3'],
  ['memo', 'memo.mp3'],
  ['song.mp3.exe', 'song.mp3.exe.mp3'],
  ['song.html ', 'song.html .mp3'],
])('a note named %j is saved as %j', (name, saved) => {
  expect(savedName({ name, type: 'audio/mpeg' }, statement)).toBe(saved);
});
