// What a person does to link two devices.
import * as a from './actions.ts';

/** On the new device, with "Link to my other device" open. */
export async function showCode(page, name) {
  await page.getByRole('textbox', { name: 'Name of this device' }).fill(name);
  await a.button(page, 'Show the code').click();
  const link = await page.getByRole('textbox', { name: 'Link', exact: true }).inputValue();
  return { link, code: await page.getByText(/^\w{4}-\w{4}$/).textContent() };
}

export async function pasteLink(page, link) {
  await a.openMain(page, 'Settings');
  await a.button(page, 'Link a device').click();
  await page.getByRole('textbox', { name: 'Link from the new device' }).fill(link);
  await a.button(page, 'Continue').click();
}

export async function typeCode(page, code) {
  await page.getByRole('textbox', { name: 'Code on the new device' }).fill(code);
  await a.button(page, 'Link device').click();
}

/** `fresh` is on the welcome screen. */
export async function linkDevice(old, fresh, name) {
  await a.button(fresh, 'Link to my other device').click();
  const { link, code } = await showCode(fresh, name);
  await pasteLink(old, link);
  await typeCode(old, code);
  await a.button(old, 'Done').click();
}
