import { readFileSync, writeFileSync } from 'node:fs';
import { BufferTarget, EncodedAudioPacketSource, EncodedPacket, MkvOutputFormat, Output } from 'mediabunny';
import { describe, expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { PHONE } from '../support/browser.ts';
import { rowsOf } from '../support/database.ts';
import { useBrowser } from '../support/session.ts';
import { tone } from '../support/tone.ts';
import { scratch } from '../support/tools.ts';

const microphone = scratch().path('tone.wav');
writeFileSync(microphone, tone('tone.wav', 5).buffer);
const session = useBrowser({ microphone });

/** Notes what the page asks of the browser, and passes it on. `window.prompted` holds the microphone back. */
function spy() {
  Object.assign(window, { tracks: [], keys: {} });
  const getUserMedia = navigator.mediaDevices?.getUserMedia.bind(navigator.mediaDevices);
  if (!getUserMedia) return;
  navigator.mediaDevices.getUserMedia = async (wanted) => {
    await window.prompted;
    const stream = await getUserMedia(wanted);
    window.tracks.push(...stream.getTracks());
    return stream;
  };
  const { play } = HTMLMediaElement.prototype;
  HTMLMediaElement.prototype.play = function () {
    window.audio = this;
    return play.call(this);
  };
  const { setActionHandler } = MediaSession.prototype;
  MediaSession.prototype.setActionHandler = function (action, handler) {
    window.keys[action] = handler;
    setActionHandler.call(this, action, handler);
  };
}

async function chatting(options = {}) {
  const context = await session.newContext({ permissions: ['microphone'], ...options });
  await context.addInitScript(spy);
  const page = await context.newPage();
  await page.goto(session.url);
  await a.twoUsers(page);
  return page;
}

const eventually = (read) => expect.poll(read, { interval: 20 });
const isLive = (page) => page.evaluate(() => window.tracks.some((track) => track.readyState === 'live'));
const isSounding = (page) => page.evaluate(() => !!window.audio && !window.audio.paused);
const attach = (page, files) => a.upload(page, a.button(page, 'Attach file'), files);
const shows = (locator) => eventually(() => locator.isVisible()).toBe(true);
const aSecondPasses = (page) => eventually(() => page.getByRole('timer').textContent()).not.toBe('0:00');

async function sendAsNote(page, file) {
  const count = await a.bubbles(page).count();
  await attach(page, file);
  await a.button(page, 'Send voice message').click();
  await shows(a.button(a.bubbles(page).nth(count), 'Play'));
  await shows(a.messageBox(page));
  return a.bubbles(page).nth(count);
}

/** A finger or the mouse, which goes down on the microphone. */
async function pointer(page, kind) {
  const devtools = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
  let at;
  return {
    async down() {
      const { x, y, width, height } = await a.button(page, 'Record voice message').boundingBox();
      at = { x: x + width / 2, y: y + height / 2 };
      if (kind === 'touch') return touch('touchStart', at);
      await page.mouse.move(at.x, at.y);
      await page.mouse.down();
    },
    slide: (dx, dy) =>
      kind === 'touch'
        ? touch('touchMove', { x: at.x + dx, y: at.y + dy })
        : page.mouse.move(at.x + dx, at.y + dy),
    up: () => (kind === 'touch' ? touch('touchEnd') : page.mouse.up()),
    tap: () => Promise.all([touch('touchStart', at), touch('touchEnd')]),
    cancel: () => touch('touchCancel'),
  };
}

/** The recording waits with this button, and once it is discarded only the earlier notes have been signed. */
async function expectKept(page, button, sent) {
  await shows(a.button(page, button));
  await a.button(page, 'Discard recording').press('Enter');
  await shows(a.messageBox(page));
  expect(await rowsOf(page, 'entries')).toHaveLength(sent);
}

describe('holding the microphone', () => {
  test('by touch, only letting go sends, and an interruption keeps the recording', async () => {
    const page = await chatting({ viewport: PHONE, hasTouch: true, isMobile: true });
    const finger = await pointer(page, 'touch');

    await finger.down();
    await shows(page.getByText('Slide to cancel'));
    await expectAccessible(page, 'held');
    await finger.slide(-120, 0);
    await shows(page.getByText('Release to cancel'));
    await finger.slide(-10, 0);
    await aSecondPasses(page);
    await finger.up();
    await shows(a.button(a.bubbles(page), 'Play'));
    await shows(a.messageBox(page));
    expect(await isLive(page)).toBe(false);

    await finger.down();
    await shows(page.getByRole('timer'));
    await finger.slide(-120, 0);
    await finger.up();
    await eventually(() => isLive(page)).toBe(false);
    await eventually(() => rowsOf(page, 'drafts')).toEqual([]);

    // A tap, whose click must not land on the Pause that takes the microphone's place.
    await finger.tap();
    await expectKept(page, 'Pause recording', 1);

    await finger.down();
    await aSecondPasses(page);
    await finger.cancel();
    await shows(a.button(page.getByRole('group', { name: 'Voice draft' }), 'Play'));
    await expectKept(page, 'Resume recording', 1);

    await finger.down();
    await shows(page.getByRole('timer'));
    await finger.slide(0, -90);
    await shows(a.button(page, 'Pause recording'));
    await finger.up();
    await expectKept(page, 'Pause recording', 1);

    await finger.down();
    await aSecondPasses(page);
    // Headless Chromium never hides a page.
    await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));
    await finger.up();
    await expectKept(page, 'Resume recording', 1);
  });

  test('by mouse, neither a prompt nor slow code sends or loses anything', async () => {
    const page = await chatting();
    const mouse = await pointer(page, 'mouse');
    let letCodeThrough;
    const code = new Promise((resolve) => (letCodeThrough = resolve));
    await page.route(/VoiceDraft-/, (route) => code.then(() => route.continue()));

    await a.button(page, 'Record voice message').press('Enter');
    await eventually(() => isLive(page)).toBe(true);
    await page.waitForTimeout(700);
    await a.openServer(page, 'Users');
    await eventually(() => isLive(page)).toBe(false);
    letCodeThrough();
    await a.conversation(page, 'Alice').filter({ hasText: 'Draft: Voice message' }).click();
    await eventually(async () => Number(await page.getByRole('slider').getAttribute('max'))).toBeGreaterThan(
      300,
    );
    await expectKept(page, 'Play', 0);

    await page.context().clearPermissions();
    await page.evaluate(() => void (window.prompted = new Promise((resolve) => (window.allow = resolve))));
    await mouse.down();
    await page.evaluate(() => navigator.permissions.query({ name: 'microphone' }).then(() => {}));
    await page.context().grantPermissions(['microphone']);
    await page.evaluate(() => window.allow());
    await aSecondPasses(page);
    await mouse.up();
    await expectKept(page, 'Pause recording', 0);

    await mouse.down();
    await shows(page.getByRole('timer'));
    await mouse.slide(-120, 0);
    await mouse.up();
    await eventually(() => isLive(page)).toBe(false);

    // Enter repeats while it is down, by then on Send.
    await a.button(page, 'Record voice message').focus();
    await page.keyboard.down('Enter');
    await shows(a.button(page, 'Send voice message'));
    await page.keyboard.down('Enter');
    await page.keyboard.up('Enter');
    await expectKept(page, 'Pause recording', 0);

    await mouse.down();
    await aSecondPasses(page);
    await mouse.up();
    const saved = await a.downloadFrom(page, a.button(a.bubbles(page), 'Download'));

    // What a system calls a file with that ending.
    const own = { name: saved.name, mimeType: 'video/webm', buffer: readFileSync(saved.path) };
    const note = await sendAsNote(page, own);
    expect((await a.downloadFrom(page, a.button(note, 'Download'))).name).toBe(saved.name);
    await a.messageBox(page).fill('With a caption');
    await attach(page, own);
    await shows(page.getByRole('list', { name: 'Attached files' }));
    await a.button(page, 'Send').click();
    await a.button(a.bubble(page, 'With a caption'), 'Play').click();
    await eventually(() => page.evaluate(() => window.audio?.currentTime)).toBeGreaterThan(0);
  });
});

test('notes play on in a bar, obey the media keys, are remembered, and stop when they must', async () => {
  const page = await chatting({ permissions: ['microphone', 'notifications'] });
  const bar = page.getByRole('region', { name: 'Now playing' });
  const press = (action, details = {}) =>
    page.evaluate(([action, details]) => window.keys[action](details), [action, details]);
  const lockScreen = () => page.evaluate(() => navigator.mediaSession.metadata?.title);
  const length = () => page.evaluate(() => window.audio.duration);
  const unheard = page.getByRole('img', { name: 'Not heard yet' });

  const first = await sendAsNote(page, tone('first.wav', 100));
  const second = await sendAsNote(page, tone('second.wav', 101));
  await a.say(page, 'In between');
  const third = await sendAsNote(page, tone('third.wav', 102));
  expect(await unheard.count()).toBe(0);
  await a.button(first, 'Play').click();
  await eventually(() => isSounding(page)).toBe(true);
  await a.switchTo(page, 'Alice');
  await eventually(() => isSounding(page)).toBe(false);
  await a.openChat(page, 'Bob');
  await eventually(() => unheard.count()).toBe(3);

  await a.button(first, 'Play').click();
  await eventually(lockScreen).toBe('Voice message');
  expect(await bar.count()).toBe(0);
  await a.openServer(page, 'Users');
  await shows(bar.getByRole('link', { name: /Bob · first\.wav/ }));
  await expectAccessible(page, 'playing bar');
  await press('seekto', { seekTime: 99.9 });
  await eventually(length).toBe(101);
  await shows(bar.getByText('/ 1:41'));
  await page.evaluate(() => localStorage.setItem('countersign.notifications', 'on'));
  await press('nexttrack');
  await eventually(length).toBe(102);
  await eventually(lockScreen).toBe('Voice message from Bob');
  await press('previoustrack');
  await eventually(length).toBe(101);
  await shows(a.button(bar, 'Pause'));
  await press('pause');
  await press('seekto', { seekTime: 30 });
  await press('seekforward');
  await shows(a.button(bar, 'Play'));
  await bar.getByRole('link', { name: /0:40/ }).click();
  await eventually(() => bar.count()).toBe(0);

  await page.reload();
  await eventually(() => second.getByRole('slider').inputValue()).toBe('40000');
  expect(await first.getByRole('slider').inputValue()).toBe('0');
  expect(await first.or(second).getByRole('img', { name: 'Not heard yet' }).count()).toBe(0);

  // The run ends at the text.
  await a.button(second, 'Play').click();
  await eventually(lockScreen).toBeDefined();
  await press('seekto', { seekTime: 100.9 });
  await eventually(lockScreen).toBeUndefined();
  expect(await isSounding(page)).toBe(false);

  await a.button(first, 'Play').click();
  await eventually(() => isSounding(page)).toBe(true);
  await a.button(page, 'Record voice message').press('Enter');
  expect(await isSounding(page)).toBe(false);
  await a.button(page, 'Discard recording').click();

  await a.button(third, 'Play').click();
  await eventually(() => isSounding(page)).toBe(true);
  await a.act(page, third, 'Erase from this device');
  await a.button(page.getByRole('dialog'), /^Erase/).click();
  await eventually(() => isSounding(page)).toBe(false);

  await a.button(first, 'Play').click();
  await a.setPassphrase(page, 'correct horse');
  await eventually(lockScreen).toBe('Voice message');
  await a.openMain(page, /^Lock/);
  await eventually(lockScreen).toBeUndefined();
  expect(await isSounding(page)).toBe(false);
});

test('a note that the browser cannot play becomes a plain attachment, and says why', async () => {
  const page = await chatting();
  // A well-formed container, around a codec that Chromium lacks.
  const output = new Output({ format: new MkvOutputFormat(), target: new BufferTarget() });
  const source = new EncodedAudioPacketSource('opus');
  output.addAudioTrack(source);
  await output.start();
  const decoderConfig = { codec: 'opus', numberOfChannels: 1, sampleRate: 48_000 };
  for (const second of [0, 1])
    await source.add(new EncodedPacket(new Uint8Array(9), 'key', second, 1), { decoderConfig });
  await output.finalize();
  const buffer = Buffer.from(output.target.buffer);
  buffer.write('A_TTA1', buffer.indexOf('A_OPUS'));

  const note = await sendAsNote(page, { name: 'odd.mka', mimeType: 'audio/x-matroska', buffer });
  await a.button(note, 'Play').click();
  await shows(note.getByRole('alert').filter({ hasText: 'a format that the browser lacks' }));
  await expectAccessible(page, 'unplayable note');
  expect((await a.downloadFrom(page, a.button(note, /^Download odd/))).name).toBe('odd.mka');
});
