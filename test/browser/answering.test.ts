import { expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { DESKTOP, PHONE } from '../support/browser.ts';
import { useBrowser } from '../support/session.ts';

const session = useBrowser();
const CORNERS = ['255,0,0', '0,255,0', '0,0,255', '255,0,255'];
const dialogOf = (page) => page.getByRole('dialog', { name: /this request\?$/ });

async function chatting(options) {
  const page = await session.open(options);
  await a.twoUsers(page);
  return page;
}

/** A PNG with a colour of its own in each corner, and nothing else unless it is given `paper`. */
async function cornered(page, width, height, { colours = CORNERS, paper = 'white' } = {}) {
  const url = await page.evaluate(
    ([width, height, colours, paper]) => {
      const canvas = Object.assign(document.createElement('canvas'), { width, height });
      const pen = canvas.getContext('2d');
      pen.fillStyle = paper;
      pen.fillRect(0, 0, width, height);
      const [wide, high] = [width, height].map((side) => Math.min(side / 2, Math.max(width, height) / 25));
      colours.forEach((colour, corner) => {
        pen.fillStyle = `rgb(${colour})`;
        pen.fillRect(corner % 2 ? width - wide : 0, corner > 1 ? height - high : 0, wide, high);
      });
      return canvas.toDataURL();
    },
    [width, height, colours, paper],
  );
  return Buffer.from(url.split(',')[1], 'base64');
}

/** The colours that are really on the screen. */
async function coloursOf(page, screenshot) {
  return page.evaluate(async (base64) => {
    const image = await createImageBitmap(new Blob([Uint8Array.fromBase64(base64)]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext('2d');
    pen.drawImage(image, 0, 0);
    const { data } = pen.getImageData(0, 0, image.width, image.height);
    const colours = new Set(new Uint32Array(data.buffer));
    return [...colours].map((pixel) => [pixel & 255, (pixel >> 8) & 255, (pixel >> 16) & 255].join());
  }, screenshot.toString('base64'));
}

async function expectWhole(page, frame, [width, height], place) {
  const image = frame.locator('img').first();
  await image.evaluate((each) => each.decode());
  expect(await coloursOf(page, await frame.screenshot()), place).toEqual(expect.arrayContaining(CORNERS));
  const box = await image.boundingBox();
  expect(box.width / box.height / (width / height), place).toBeCloseTo(1, 1);
}

/** Bob asks, and Alice ends in his chat. With `claimed`, that size is signed in place of the real one. */
async function ask(page, { name, bytes, type = 'image/png', claimed = undefined, text = 'Agreed?' }) {
  await page.evaluate((size) => {
    const real = createImageBitmap;
    window.createImageBitmap = async (source) =>
      size && source instanceof File ? { width: size[0], height: size[1], close() {} } : real(source);
  }, claimed);
  if (name) {
    await a.drop(page.getByRole('region', { name: 'Chat with Alice' }), name, bytes, type);
    await a.button(page, /^Remove /).waitFor();
  }
  await a.button(page, 'Ask for approval').click();
  await a.messageBox(page).fill(text);
  await a.button(page, 'Send').click();
  await page.getByText('Waiting for').waitFor();
  await a.switchTo(page, 'Alice');
  await a.openChat(page, 'Bob');
}

test.each([
  ['wide', [2400, 120], undefined],
  ['tall', [300, 3000], undefined],
  ['falsely sized', [400, 900], [900, 100]],
])('a %s picture is whole in its bubble, the viewer, the dialog and a proof', async (_, size, claimed) => {
  const page = await chatting({ viewport: PHONE });
  await ask(page, { name: 'terms.png', bytes: await cornered(page, ...size), claimed });
  const preview = a.button(page.getByRole('article'), 'View terms.png').first();
  await expectWhole(page, preview, size, 'bubble');
  await preview.click();
  await expectWhole(page, page.getByRole('group', { name: 'Picture' }), size, 'viewer');
  await page.keyboard.press('Escape');

  await a.button(page, 'Approve').click();
  const dialog = dialogOf(page);
  const picture = a.button(dialog, 'View terms.png').locator('img');
  const [box, confirm] = [await picture.boundingBox(), await a.button(dialog, 'Approve').boundingBox()];
  expect(box.width).toBeGreaterThan(270);
  expect(confirm.y).toBeGreaterThan(box.y + box.height);
  const seen = [];
  for (const block of ['start', 'end']) {
    await picture.evaluate((image, block) => image.scrollIntoView({ block }), block);
    seen.push(...(await coloursOf(page, await dialog.screenshot())));
  }
  expect(seen, 'dialog').toEqual(expect.arrayContaining(CORNERS));
  await a.button(dialog, 'Approve').click();

  const proof = await a.downloadFrom(page, a.button(page, 'Export proof'));
  await a.openMain(page, 'Verify a file');
  await a.upload(page, a.button(page, 'Choose a file'), proof.path);
  await expectWhole(page, preview, size, 'proof');
});

test('a strip too wide to read is also shown enlarged, from its first pixel to its last', async () => {
  const page = await chatting({ viewport: PHONE });
  await ask(page, { name: 'strip.png', bytes: await cornered(page, 2400, 60) });
  await a.button(page, 'Approve').click();
  const rows = dialogOf(page).getByRole('figure').locator('div');
  await rows.first().waitFor();
  const spans = await rows.evaluateAll((all) =>
    all.map((row) => {
      const [frame, image] = [row, row.firstChild].map((each) => each.getBoundingClientRect());
      const scale = image.width / 2400;
      return { scale, from: (frame.left - image.left) / scale, to: (frame.right - image.left) / scale };
    }),
  );
  expect(spans[0].scale).toBeGreaterThan(0.75);
  expect([spans[0].from, spans.at(-1).to].map(Math.round)).toEqual([0, 2400]);
  spans.slice(1).forEach(({ from }, row) => expect(from).toBeLessThan(spans[row].to));
  await expectAccessible(page, 'strip');
});

test.each(['light', 'dark'])(
  'in the %s theme, black and white both show on a transparent picture',
  async (colorScheme) => {
    const page = await chatting({ colorScheme });
    await ask(page, {
      name: 'clear.png',
      bytes: await cornered(page, 200, 200, { colours: [], paper: 'transparent' }),
    });
    async function expectMidGrey(frame) {
      const { x, y } = await frame.locator('img').boundingBox();
      const clip = { x: x + 20, y: y + 20, width: 100, height: 100 };
      for (const colour of await coloursOf(page, await page.screenshot({ clip })))
        expect(Number.parseInt(colour)).toSatisfy((level) => level > 100 && level < 160);
    }
    await expectMidGrey(a.button(page, 'View clear.png'));
    await a.button(page, 'Approve').click();
    await expectMidGrey(a.button(dialogOf(page), 'View clear.png'));
  },
);

test('a picture that moves is marked', async () => {
  const page = await chatting();
  const frame = '21f9040064000000' + '2c000000000100010000' + '0202440100';
  const gif = Buffer.from(`47494638396101000100800000000000ffffff${frame}${frame}3b`, 'hex');
  await ask(page, { name: 'still.png', bytes: gif });
  await a.button(page, 'Approve').click();
  await dialogOf(page).getByText('This picture moves').waitFor();
});

test('long text opens at its top, with the button out of sight until the end', async () => {
  const page = await chatting({ viewport: PHONE });
  await ask(page, { text: `${'A term.\n'.repeat(400)}The last term.` });
  await a.button(page, 'Decline').click();
  const dialog = dialogOf(page);
  const bottom = async () => (await a.button(dialog, 'Decline').boundingBox()).y;
  expect(await bottom()).toBeGreaterThan(400 * 20);
  expect((await dialog.getByText('Bob asks').boundingBox()).y).toBeGreaterThan(0);
  await page.keyboard.press('End');
  await expect.poll(bottom).toBeLessThan(PHONE.height);
  await expectAccessible(page, 'long text');
});

test('a double click on the request signs nothing, and one in the dialog signs once', async () => {
  const page = await chatting({ viewport: DESKTOP });
  await ask(page, {});
  const confirm = a.button(dialogOf(page), 'Approve');
  await a.button(page, 'Approve').click();
  await confirm.hover();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await page.mouse.move(5, 5);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await expectAccessible(page, 'short request');
  expect([await confirm.isVisible(), await a.log(page).getByText('You approved').count()]).toEqual([true, 0]);
  await confirm.dblclick();
  await a.log(page).getByText('You approved').waitFor();
  await a.say(page, 'Done');
  expect(await a.log(page).getByText('signed answer').count()).toBe(1);
});

/** Whether this text is drawn inside the screen and inside everything that clips it. */
async function expectInSight(scope, text, place) {
  const element = scope.getByText(text, { exact: true }).first();
  await element.scrollIntoViewIfNeeded();
  const hiddenBy = await element.evaluate((each) => {
    const range = document.createRange();
    range.selectNodeContents(each);
    const words = range.getBoundingClientRect();
    if (words.width === 0 || words.right > innerWidth) return 'the screen';
    for (let outer = each; outer; outer = outer.matches('dialog') ? null : outer.parentElement) {
      const box = outer.getBoundingClientRect();
      const inside =
        words.left >= box.left - 1 && words.right <= box.right + 1 && words.bottom <= box.bottom + 2;
      if (!inside && getComputedStyle(outer).overflow !== 'visible') return outer.outerHTML;
    }
  });
  expect(hiddenBy, `${text} in ${place}`).toBeUndefined();
}

test.each([
  ['long', `Quarterly report for the board ${'2026 '.repeat(40)}.pdf.exe`],
  ['padded and reversed', `Quarterly \u202Efdp.${'דוח'.repeat(20)}${'\u00A0'.repeat(150)}.exe. .`],
])(
  'a program with a %s name shows its ending everywhere on a phone, and is saved with it',
  async (_, name) => {
    const page = await chatting({ viewport: PHONE });
    async function check(scope, place) {
      for (const text of ['.exe', 'Program']) await expectInSight(scope, text, place);
    }
    await a.drop(
      page.getByRole('region', { name: 'Chat with Alice' }),
      name,
      await cornered(page, 50, 50),
      'image/png',
    );
    await check(page.getByRole('list', { name: 'Attached files' }), 'the tray');
    await ask(page, { text: 'Please look at this before the meeting' });
    await check(a.bubbles(page).first(), 'the bubble');
    expect((await a.downloadFrom(page, a.button(page, /^Download Quarterly/))).name).toMatch(
      /^Quarterly.*\.exe$/,
    );
    await a.button(page, 'Approve').click();
    await check(dialogOf(page), 'the dialog');
    await page.keyboard.press('Escape');
    await a.act(page, a.bubbles(page).first(), 'Reply');
    await check(page.locator('.quote'), 'a quote');
    await a.button(page, 'Cancel reply').click();
    await a.act(page, a.bubbles(page).first(), 'Export as proof');
    await check(page.getByRole('dialog'), 'the export picker');
    await page.keyboard.press('Escape');
    await a.button(page, 'Back').click();
    await check(a.conversation(page, 'Bob'), 'the chat list');
    await page.getByRole('searchbox', { name: 'Search' }).fill('quarterly');
    await check(page.getByRole('region', { name: 'Search results' }), 'search');
    await expectAccessible(page, 'search');
    await page.getByRole('searchbox', { name: 'Search' }).fill('');
    await a.openServer(page, 'Messages');
    await check(page.getByRole('tabpanel'), 'the Server’s list');
  },
);

test('the viewer’s title keeps the ending of a long name', async () => {
  const page = await chatting({ viewport: PHONE });
  await ask(page, { name: `${'W'.repeat(240)}.png`, bytes: await cornered(page, 50, 50) });
  await a.button(page, /^View W/).click();
  await expectInSight(page.getByRole('dialog').getByRole('heading'), '.png', 'the title');
  expect((await a.downloadFrom(page, a.button(page, 'Download'))).name).toMatch(/\.png$/);
});
