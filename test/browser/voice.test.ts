import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { rowsOf } from '../support/database.ts';
import { useBrowser } from '../support/session.ts';
import { speak } from '../support/speech.ts';
import { lacks, scratch } from '../support/tools.ts';

const skip = lacks('espeak-ng');
const speech = scratch().path('speech.wav');
if (!skip) speak(speech);

/** Also notes each microphone track and audio element that the page makes, without changing them. */
async function chatting(session, permissions = ['microphone']) {
  const context = await session.newContext({ permissions });
  await context.addInitScript(() => {
    if (!isSecureContext) return;
    Object.assign(window, { tracks: [], players: new Set() });
    const getUserMedia = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
    navigator.mediaDevices.getUserMedia = async (wanted) => {
      const stream = await getUserMedia(wanted);
      window.tracks.push(...stream.getTracks());
      return stream;
    };
    const { play } = HTMLMediaElement.prototype;
    HTMLMediaElement.prototype.play = function () {
      window.players.add(this);
      return play.call(this);
    };
  });
  const page = await context.newPage();
  await page.goto(session.url);
  await a.twoUsers(page);
  return page;
}

const trackStates = (page) => page.evaluate(() => window.tracks.map((track) => track.readyState));
const playing = (page) =>
  page.evaluate(() =>
    [...window.players]
      .filter((each) => !each.paused)
      .map(({ playbackRate, currentTime }) => ({ playbackRate, currentTime })),
  );

/** Downloads a note, and measures it as a decoder and as a player see it. */
async function measure(page, note) {
  const file = await a.downloadFrom(page, a.button(note, 'Download'));
  const sound = await page.evaluate(async (base64) => {
    const bytes = Uint8Array.fromBase64(base64);
    const audio = new Audio(URL.createObjectURL(new Blob([bytes])));
    await new Promise((resolve) => (audio.onloadedmetadata = resolve));
    const decoded = await new OfflineAudioContext(1, 1, 48_000).decodeAudioData(bytes.buffer);
    const samples = decoded.getChannelData(0);
    const loudness = Math.sqrt(samples.reduce((sum, each) => sum + each * each, 0) / samples.length);
    return { stated: audio.duration, decoded: decoded.duration, loudness };
  }, readFileSync(file.path).toString('base64'));
  return { ...file, ...sound };
}

const shownSeconds = async (page) => Number((await page.getByRole('timer').textContent()).split(':')[1]);

const attach = (page, file) => a.upload(page, a.button(page, 'Attach file'), file);

describe.skipIf(skip)('with speech as the microphone', () => {
  const session = useBrowser({ microphone: speech });

  test('the received note decodes to sound of the right length, without the pause', async () => {
    const page = await chatting(session);
    await a.record(page, 2);
    expect(await page.locator('.live-bars path').first().getAttribute('d')).toMatch(/v\d{2,3}/);
    await a.button(page, 'Pause recording').click();
    await a.button(page, 'Play').click();
    await expect.poll(async () => (await playing(page))[0]?.currentTime).toBeGreaterThan(0.2);
    await page.waitForTimeout(2500);
    await a.button(page, 'Resume recording').click();
    await a.waitForTimer(page, 4);
    const seconds = await a.button(page, 'Send voice message').evaluate((send) => {
      const shown = document.querySelector('[role=timer]').textContent;
      send.click();
      return Number(shown.split(':')[1]);
    });
    await a.bubbles(page).waitFor();
    expect(await trackStates(page)).toEqual(['ended']);
    await expect.poll(() => rowsOf(page, 'drafts')).toEqual([]);

    await a.switchTo(page, 'Alice');
    await page.reload();
    await a.button(a.bubbles(page), 'Verified').waitFor();
    const note = await measure(page, a.bubbles(page));
    expect(note.name).toMatch(/^Voice from Bob .*\.webm$/);
    expect(note.decoded).toBeGreaterThan(seconds - 0.7);
    expect(note.decoded).toBeLessThan(seconds + 1.5);
    expect(Math.abs(note.stated - note.decoded)).toBeLessThan(0.3);
    expect(note.loudness).toBeGreaterThan(0.01);
    expect(await a.bubbles(page).locator('.bars .unlit').getAttribute('d')).toContain('v255');
  });

  test('discarding stops the microphone and leaves nothing', async () => {
    const page = await chatting(session);
    await a.record(page, 1);
    expect(await trackStates(page)).toEqual(['live']);
    await a.button(page, 'Discard recording').click();
    await expect.poll(() => trackStates(page)).toEqual(['ended']);
    await expect.poll(() => rowsOf(page, 'drafts')).toEqual([]);
    expect(await rowsOf(page, 'entries')).toEqual([]);
  });

  test.each([
    [
      'leaving the chat',
      async (page) => {
        await a.openServer(page, 'Users');
        await expect.poll(() => trackStates(page)).toEqual(['ended']);
        await a.conversation(page, 'Alice').filter({ hasText: 'Draft: Voice message' }).click();
      },
    ],
    ['a reload', (page) => page.reload()],
    [
      'the microphone going away',
      async (page) => {
        await page.evaluate(() => window.tracks[0].stop());
        await page.getByRole('alert').filter({ hasText: 'The microphone stopped' }).waitFor();
      },
    ],
  ])('after %s, the audio so far can still be sent', async (_, interrupt) => {
    const page = await chatting(session);
    await a.record(page, 3);
    const seconds = await shownSeconds(page);
    await interrupt(page);
    await a.button(page, 'Play').waitFor();
    await a.button(page, 'Send voice message').click();
    const note = await measure(page, a.bubbles(page));
    expect(note.decoded).toBeGreaterThan(seconds - 1.5);
    expect(note.loudness).toBeGreaterThan(0.01);
  });

  test('a recording belongs to one tab at a time, so it is neither taken away nor sent twice', async () => {
    const page = await chatting(session);
    await a.record(page, 1);
    const other = await page.context().newPage();
    await other.goto(page.url());
    await a.say(other, 'meanwhile');
    await a.button(page, 'Send voice message').click();
    await a.button(other, 'Download').waitFor();
    await a.say(other, 'afterwards');
    expect(await a.button(other, 'Send voice message').count()).toBe(0);
  });

  test('an audio file stays as a draft', async () => {
    const page = await chatting(session);
    await attach(page, speech);
    await expect.poll(async () => (await rowsOf(page, 'drafts')).length).toBe(2);
    await page.reload();
    await a.button(page, 'Play').waitFor();
    await a.button(page, 'Send voice message').click();
    await a.bubbles(page).getByText('speech.wav').waitFor();
  });

  test('a recording stops by itself at 60 minutes, and can be sent', async () => {
    const page = await chatting(session);
    await a.record(page, 1);
    await page.evaluate(() => {
      const now = performance.now.bind(performance);
      performance.now = () => now() + 3_600_000;
    });
    await page.getByRole('alert').filter({ hasText: 'limit of 60 minutes' }).waitFor();
    await expect.poll(() => trackStates(page)).toEqual(['ended']);
    await a.button(page, 'Send voice message').click();
    await a.button(page, 'Verified').waitFor();
  });

  test('notes seek, play one at a time, and remember the speed', async () => {
    const page = await chatting(session);
    for (const count of [1, 2]) {
      await attach(page, speech);
      await a.button(page, 'Send voice message').click();
      await a
        .bubbles(page)
        .nth(count - 1)
        .waitFor();
    }
    const [first, second] = await a.bubbles(page).all();
    const slider = first.getByRole('slider', { name: 'Position' });
    await slider.press('ArrowRight');
    await slider.press('ArrowRight');
    expect(await slider.getAttribute('aria-valuetext')).toMatch(/^0:02 of 0:0\d$/);
    await a.button(first, 'Play').click();
    await a.button(first, 'Pause').waitFor();
    expect((await playing(page))[0].currentTime).toBeGreaterThanOrEqual(2);
    await a.button(second, 'Play').click();
    await a.button(second, 'Pause').waitFor();
    await a.button(first, 'Play').waitFor();
    expect(await playing(page)).toHaveLength(1);

    await a.button(first, 'Speed 1×').click();
    await a.button(second, 'Speed 1.5×').click();
    await page.reload();
    await a.button(first, 'Speed 2×').waitFor();
    await a.button(first, 'Play').click();
    await expect.poll(() => playing(page)).toMatchObject([{ playbackRate: 2 }]);
    await a.button(first, 'Play').waitFor();
    expect(await slider.inputValue()).toBe('0');
  });

  test('a blocked microphone is explained, and an audio file is sent unchanged instead', async () => {
    const page = await chatting(session, []);
    await a.button(page, 'Record voice message').click();
    await page.getByRole('alert').filter({ hasText: 'The microphone is blocked' }).waitFor();
    await a.upload(page, a.button(page, 'Choose an audio file instead'), speech);
    await a.button(page, 'Send voice message').click();
    const { path } = await a.downloadFrom(page, a.button(page, 'Download'));
    expect(readFileSync(path).equals(readFileSync(speech))).toBe(true);
  });

  test('a file that only claims to be audio is attached as a plain file, with the reason', async () => {
    const page = await chatting(session);
    await attach(page, {
      name: 'note.mp3',
      mimeType: 'audio/mpeg',
      buffer: Buffer.from('<html>not audio</html>'),
    });
    await page.getByRole('list', { name: 'Attached files' }).getByText('note.mp3').waitFor();
    expect(await page.getByRole('alert').textContent()).toMatch(
      /attached as a file. It is damaged, or not WebM/,
    );
    expect(await a.button(page, 'Send voice message').count()).toBe(0);
  });

  test('a missing microphone is explained, and a file is offered', async () => {
    const page = await chatting(session);
    // No flag takes Chromium's microphone away, so the page is made to ask for one that does not exist.
    await page.evaluate(() => {
      const { getUserMedia } = navigator.mediaDevices;
      navigator.mediaDevices.getUserMedia = () => getUserMedia({ audio: { deviceId: { exact: 'absent' } } });
    });
    await a.button(page, 'Record voice message').click();
    expect(await page.getByRole('alert').textContent()).toMatch(
      /No microphone was found.*Choose an audio file instead/,
    );
  });
});
