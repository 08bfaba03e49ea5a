// What a person does in the app, by the names that a screen reader gives its controls.

export const button = (scope, name) => scope.getByRole('button', { name, exact: typeof name === 'string' });
export const messageBox = (scope) => scope.getByRole('textbox', { name: 'Message', exact: true });
export const log = (scope) => scope.getByRole('log', { name: 'Messages' });
export const bubbles = (scope) => log(scope).getByRole('article');
export const bubble = (scope, text) =>
  log(scope).locator('.bubble-text', { hasText: text }).locator('xpath=ancestor::article');
export const bubbleTexts = (scope) => bubbles(scope).locator('.bubble-text').allTextContents();
export const conversation = (page, name) =>
  page.getByRole('navigation', { name: 'Conversations' }).getByRole('link', { name: new RegExp(`^${name}`) });

async function showList(page) {
  await page.locator('.shell').waitFor();
  while (!(await button(page, 'Add user').isVisible())) {
    const from = page.url();
    try {
      await button(page, 'Back').click({ timeout: 10_000 });
    } catch (error) {
      // The list was drawn just after it was looked for, and took the button with it.
      if (await button(page, 'Add user').isVisible()) return;
      throw error;
    }
    await page.waitForURL((url) => url.href !== from);
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
}

export async function createUser(page, name) {
  await page.locator('main').waitFor();
  if (await page.locator('.shell').count()) {
    await showList(page);
    await button(page, 'Add user').click();
  }
  await page.getByRole('textbox', { name: 'Username' }).fill(name);
  await button(page, 'Create user').click();
  await button(page, /Switch user/)
    .filter({ hasText: name })
    .waitFor();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

export async function switchTo(page, name) {
  await showList(page);
  await button(page, /Switch user/).click();
  await page.getByRole('menuitemradio', { name: new RegExp(`^${name}`) }).click();
}

export async function openChat(page, name) {
  await showList(page);
  await conversation(page, name).click();
  await page.getByRole('region', { name: `Chat with ${name}` }).waitFor();
}

/** Ends as Bob, in his chat with Alice. */
export async function twoUsers(page) {
  await createUser(page, 'Alice');
  await createUser(page, 'Bob');
  await openChat(page, 'Alice');
}

export async function say(scope, text) {
  await messageBox(scope).fill(text);
  await button(scope, 'Send').click();
  await button(bubble(scope, text.slice(0, 50)).last(), 'Verified').waitFor();
}

export async function openSample(page) {
  await button(page, 'Try a sample conversation').click();
  await bubble(page, 'Booked.').waitFor();
}

export async function openServer(page, tab) {
  if (!(await page.getByRole('tablist', { name: 'Server' }).count())) {
    await showList(page);
    await page.getByRole('link', { name: 'Server' }).click();
  }
  await page.getByRole('tab', { name: tab }).click();
}

/** Starts recording, and waits until the timer shows this many seconds. */
export async function record(scope, seconds) {
  await button(scope, 'Record voice message').click();
  await waitForTimer(scope, seconds);
}

export async function waitForTimer(scope, seconds) {
  await scope
    .getByRole('timer')
    .filter({ hasText: new RegExp(`0:(0[${seconds}-9]|[1-5]\\d)`) })
    .waitFor();
}

export async function downloadFrom(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return { name: download.suggestedFilename(), path: await download.path() };
}

export async function upload(page, control, file) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), control.click()]);
  await chooser.setFiles(file);
}

export async function choose(scope, menu, item) {
  await button(scope, menu).click();
  await scope.getByRole('menuitem', { name: item }).click();
}

export async function openMain(page, item) {
  await showList(page);
  await choose(page, 'Main menu', item);
}

export async function fillNewPassphrase(page, passphrase) {
  await page.getByLabel('New passphrase').fill(passphrase);
  await page.getByLabel('Repeat the passphrase').fill(passphrase);
}

export async function setPassphrase(page, passphrase) {
  await openMain(page, 'Settings');
  await button(page, 'Set a passphrase').click();
  await fillNewPassphrase(page, passphrase);
  await button(page, 'Save').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

export async function exportChat(page) {
  await choose(page, 'Chat menu', 'Export proof or transcript');
  const proof = await downloadFrom(page, button(page, 'Save proof'));
  await button(page, 'Close').click();
  return proof;
}

/** Types and sends in the page itself, much faster than a driver can. */
export function sendMany(page, prefix, count) {
  return messageBox(page).evaluate(
    async (box, [prefix, count]) => {
      for (let number = 1; number <= count; number++) {
        Object.getOwnPropertyDescriptor(HTMLTextAreaElement.prototype, 'value').set.call(
          box,
          `${prefix} ${number}`,
        );
        box.dispatchEvent(new Event('input', { bubbles: true }));
        box.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', ctrlKey: true, bubbles: true }));
        await Promise.resolve();
      }
    },
    [prefix, count],
  );
}

export async function act(page, message, item, role = 'menuitem') {
  await message.hover();
  await button(message, 'Message actions').click();
  await page.getByRole(role, { name: item }).click();
}

export async function drop(target, name, bytes, type = '') {
  const dataTransfer = await target.evaluateHandle(
    (_, [name, base64, type]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.fromBase64(base64)], name, { type }));
      return transfer;
    },
    [name, Buffer.from(bytes).toString('base64'), type],
  );
  await target.dispatchEvent('drop', { dataTransfer });
}
