import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { launch, PHONE, startApp } from '../support/browser.ts';
import { catalog, field, form, page as pdfPage, stream, unsignedPdf, words } from '../support/pdf.ts';
import { sample } from '../support/samples.ts';

// The cases share one page, and one chat that grows.
let app, browser, page;
const faults = [];

beforeAll(async () => {
  [app, browser] = await Promise.all([startApp(), launch()]);
  const context = await browser.newContext({
    viewport: PHONE,
    hasTouch: true,
    locale: 'en-GB',
    serviceWorkers: 'block',
  });
  context.setDefaultTimeout(45_000);
  context.on('weberror', (error) => faults.push(error.error().stack));
  context.on('console', (line) => /Content.Security.Policy/i.test(line.text()) && faults.push(line.text()));
  context.on(
    'request',
    (request) => new URL(request.url()).origin !== new URL(app.url).origin && faults.push(request.url()),
  );
  page = await context.newPage();
  await page.goto(app.url);
  await a.twoUsers(page);
}, 120_000);

afterEach(() => expect(faults.splice(0)).toEqual([]));

afterAll(async () => {
  await browser?.close();
  app?.stop();
});

const TYPES = { jpg: 'image/jpeg', pdf: 'application/pdf', webm: 'video/webm', mp4: 'video/mp4' };
const dialog = () => page.getByRole('dialog').last();
const tray = () => page.getByRole('list', { name: 'Attached files' });

async function attach(files) {
  const given = Object.entries(files).map(([name, buffer]) => {
    const ending = name.split('.').at(-1);
    return { name, buffer, mimeType: TYPES[ending] ?? `image/${ending}` };
  });
  await a.upload(page, a.button(page, 'Attach file'), given);
  await a.button(page, `Remove ${given.at(-1).name}`).waitFor();
}

async function send(text = '') {
  await a.messageBox(page).fill(text);
  await a.button(page, 'Send').click();
  await tray().waitFor({ state: 'detached' });
}

async function close() {
  await a.button(dialog(), 'Close').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

/** As this browser draws it, turned and with its colour profile. */
const pixelsOf = (bytes) =>
  page.evaluate(async (base64) => {
    const image = await createImageBitmap(new Blob([Uint8Array.fromBase64(base64)]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext('2d');
    pen.drawImage(image, 0, 0);
    return `${image.width} ${pen.getImageData(0, 0, image.width, image.height).data.join()}`;
  }, bytes.toString('base64'));

/** Each step gives where the fingers are across the screen. */
async function touch(...steps) {
  const cdp = await page.context().newCDPSession(page);
  for (const [index, fingers] of [...steps, []].entries()) {
    const type = index === 0 ? 'touchStart' : fingers.length > 0 ? 'touchMove' : 'touchEnd';
    await cdp.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: fingers.map((x, id) => ({ x, y: 370, id })),
    });
  }
}

const PHOTOS = ['jpg', 'png', 'webp', 'gif', 'avif'].map((ending) => `photo.${ending}`);

test('pictures sent together are an album, each with its seal, without metadata and with the same pixels', async () => {
  await attach(Object.fromEntries(PHOTOS.map((name) => [name, sample(name)])));
  await page.getByText('details are removed from photo.jpg, photo.png and 3 more').waitFor();
  await send('The garden');
  await expect.poll(() => a.button(a.bubbles(page), 'Verified').count()).toBe(5);
  const [first, second] = await Promise.all([0, 1].map((index) => a.bubbles(page).nth(index).boundingBox()));
  expect([second.y, second.x > first.x]).toEqual([first.y, true]);
  await a.bubbles(page).first().focus();
  await page.keyboard.press('ArrowDown');
  await expect
    .poll(() =>
      a
        .bubbles(page)
        .nth(1)
        .evaluate((each) => each.matches(':focus[tabindex="0"]')),
    )
    .toBe(true);
  await expectAccessible(page, 'album');

  await a.button(page, 'View photo.jpg').click();
  for (const name of PHOTOS) {
    await dialog().getByRole('img', { name }).waitFor();
    const saved = readFileSync((await a.downloadFrom(page, a.button(dialog(), 'Download'))).path);
    expect(saved.includes('SECRET'), name).toBe(false);
    expect((await pixelsOf(saved)) === (await pixelsOf(sample(name))), name).toBe(true);
    await page.keyboard.press('ArrowRight');
  }
});

test('the viewer steps by button and swipe, and zooms by key, wheel and pinch', async () => {
  const width = async () => (await dialog().getByRole('img').boundingBox()).width;
  await a.button(page, 'Previous picture').click();
  await dialog().getByRole('img', { name: 'photo.gif' }).waitFor();
  await touch([100], [180], [260]);
  await dialog().getByRole('img', { name: 'photo.webp' }).waitFor();
  const fitted = await width();
  const zooms = [
    () => page.keyboard.press('+'),
    () => page.mouse.move(180, 370).then(() => page.mouse.wheel(0, -200)),
    () => touch([160, 200], [120, 240], [80, 280]),
  ];
  for (const zoom of zooms) {
    await zoom();
    await expect.poll(width).toBeGreaterThan(1.4 * fitted);
    await page.keyboard.press('0');
    await expect.poll(width).toBe(fitted);
  }
  await expectAccessible(page, 'viewer');
  await close();
});

test('the original goes only when it is chosen, which outlasts a reload', async () => {
  await attach({ 'original.jpg': sample('photo.jpg') });
  await page.getByRole('checkbox', { name: 'Send the original' }).click();
  await page.getByText('details stay in original.jpg').waitFor();
  await page.reload();
  await page.getByText('details stay in original.jpg').waitFor();
  await send('As taken, from https://example.org/garden');
  await a.button(page, 'View original.jpg').click();
  const { path } = await a.downloadFrom(page, a.button(dialog(), 'Download'));
  expect(readFileSync(path).equals(sample('photo.jpg'))).toBe(true);
  await close();
});

test('a video plays in place once asked, a place in one is told of, and what cannot be shown says why', async () => {
  await attach({
    'cut.png': Buffer.from('no picture'),
    'old.mp4': sample('place.mp4'),
    'clip.webm': sample('clip.webm'),
  });
  await page.getByText('The place of recording is in old.mp4').waitFor();
  await page.getByText('cannot be removed from cut.png').waitFor();
  await send();
  expect(await page.locator('video').count()).toBe(0);
  await a.button(page, 'Play clip.webm').click();
  await expect.poll(() => page.locator('video').evaluate((video) => video.currentTime)).toBeGreaterThan(0);
  await a.button(page, 'Play old.mp4').click();
  await page.getByText('this browser cannot play its format').waitFor();
  await a.button(page, /^Download old\.mp4/).waitFor();
  await page.getByText('This picture is damaged').waitFor();
});

test('a PDF that cannot be shown falls back to an attachment, and says why', async () => {
  // A few bytes that ask for 648 MB.
  const image = '/Subtype /Image /Width 9000 /Height 9000 /BitsPerComponent 16 /ColorSpace /DeviceCMYK';
  const bomb = unsignedPdf({
    3: pdfPage('').replace('/Font', '/XObject << /I 6 0 R >> /Font'),
    4: stream('/I Do'),
    6: stream('00>', `${image} /Filter /ASCIIHexDecode`),
  });
  const key = `<${'ab'.repeat(32)}>`;
  const locked = unsignedPdf()
    .toString('latin1')
    .replace(
      '/Root',
      `/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O ${key} /U ${key} >> /ID [<00> <00>] /Root`,
    );
  const cases = [
    ['cut.pdf', Buffer.from('%PDF-1.7\n'), 'is damaged'],
    ['locked.pdf', Buffer.from(locked, 'latin1'), 'needs a password'],
    ['bomb.pdf', bomb, 'too large or too complex'],
  ];
  await attach(Object.fromEntries(cases));
  await send();
  for (const [name, , reason] of cases) {
    await a.button(page, `Read ${name}`).click();
    await dialog().getByRole('alert').filter({ hasText: reason }).waitFor();
    await close();
    await a.bubbles(page).filter({ hasText: name }).getByText(reason).waitFor();
  }
});

test('an ordinary PDF with a signature field is read without a warning', async () => {
  await attach({ 'plain.pdf': unsignedPdf({ 3: pdfPage('6 0 R'), 5: form('6 0 R'), 6: field('Buyer') }) });
  await send();
  await a.button(page, 'Read plain.pdf').click();
  await expect
    .poll(() => dialog().getByRole('group', { name: 'Pages' }).textContent())
    .toBe('Page 1 of 1Pay 100 euros');
  await close();
});

test('a request shows every page of its PDF before the button, and says what else the file holds', async () => {
  const note = '<< /Subtype /Text /Rect [9 9 30 30] /Contents (Void after May) >>';
  const contract = unsignedPdf({
    1: catalog('/OpenAction << /S /JavaScript /JS (app.alert\\(1\\)) >>'),
    2: '<< /Type /Pages /Kids [3 0 R 6 0 R] /Count 2 >>',
    3: pdfPage(note),
    6: pdfPage('', '7 0 R'),
    7: words('Every month) Tj ET /Missing Do BT (.'),
  });
  await attach({ 'contract.pdf': contract });
  await a.button(page, 'Ask for approval').click();
  await send('Agreed?');
  await a.switchTo(page, 'Alice');
  await a.openChat(page, 'Bob');
  await page.getByRole('log').evaluate((log) => log.scrollTo(0, log.scrollHeight));
  await a.button(page, 'Approve').click();

  const [one, two] = [1, 2].map((number) => dialog().getByRole('group', { name: `Page ${number} of 2` }));
  await expect
    .poll(() => one.textContent(), { timeout: 30_000 })
    .toMatch(/1 of 2Pay 100 euros.*Void after May/);
  await two.scrollIntoViewIfNeeded();
  await two.getByText('Parts of this page may be missing').waitFor();
  await dialog().getByText('This PDF also holds scripts').waitFor();
  const inked = await one.locator('img').evaluate(async (image) => {
    await image.decode();
    const pen = new OffscreenCanvas(612, 792).getContext('2d');
    pen.drawImage(image, 0, 0, 612, 792);
    return [75, 300].map((top) => pen.getImageData(72, top, 120, 20).data.some((level) => level < 100));
  });
  expect(inked).toEqual([true, false]);
  const [last, confirm] = [await two.boundingBox(), await a.button(dialog(), 'Approve').boundingBox()];
  expect(confirm.y).toBeGreaterThan(last.y + last.height);
  expect(await a.button(dialog(), 'Approve').isEnabled()).toBe(true);
  await expectAccessible(page, 'pages');
  await close();
});

test('a chat’s page lists what was shared by kind, and leads to the message', async () => {
  await a.choose(page, 'Chat menu', 'Pictures, files and links');
  const items = dialog().getByRole('listitem');
  await expect.poll(() => items.count()).toBe(7);
  await expectAccessible(page, 'pictures');
  await dialog().getByRole('tab', { name: 'Files' }).click();
  await a.button(items.first(), 'Read contract.pdf').waitFor();
  expect(await items.count()).toBe(7);
  await dialog().getByRole('tab', { name: 'Voice notes' }).click();
  await dialog().getByText('No voice notes in this chat.').waitFor();
  await dialog().getByRole('tab', { name: 'Links' }).click();
  expect(await items.getByRole('link').getAttribute('href')).toBe('https://example.org/garden');
  await a.button(items, /^Show in chat/).click();
  await page.locator('article:focus', { hasText: 'As taken' }).waitFor();
});

test('a file dropped where nothing takes it is ignored, and dropped text is left to the browser', async () => {
  const prevented = (selector, file) =>
    page.locator(selector).evaluate((target, file) => {
      const dataTransfer = new DataTransfer();
      if (file) dataTransfer.items.add(new File(['x'], 'x.txt'));
      else dataTransfer.setData('text/plain', 'x');
      const options = { dataTransfer, bubbles: true, cancelable: true };
      return ['dragover', 'drop'].map((type) => !target.dispatchEvent(new DragEvent(type, options)));
    }, file);
  expect(await prevented('.shell', true)).toEqual([true, true]);
  expect(await prevented('.shell', false)).toEqual([false, false]);
  await page.goto(`${app.url}#/invite`);
  await page.reload();
  await expect.poll(() => prevented('body', true)).toEqual([true, true]);
});
