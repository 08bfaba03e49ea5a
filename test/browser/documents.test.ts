import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { countersign } from '../support/command.ts';
import { gnupg } from '../support/gpg.ts';
import { pdfSigner, revised, signedPdf, unsignedPdf, words } from '../support/pdf.ts';
import { AUTHORITY, opensslIn } from '../support/pki.ts';
import { useBrowser } from '../support/session.ts';
import { lacks, scratch, THOROUGH } from '../support/tools.ts';
import { xmlSigner } from '../support/xml.ts';

const folder = scratch();
const { openssl, certify, sign } = opensslIn(folder);
const pgp = gnupg();
const xml = xmlSigner(folder);

const UNCONFIRMED = 'Intact, but you have not confirmed who signed';
const TRUSTED = 'Intact, and signed by keys that you trust';
const CHANGED = 'Changed after it was signed';

const named = (name, content) => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
});
const changed = (file) => Buffer.from(file.toString('latin1').replace(/(Pay |>)100/, '$1900'), 'latin1');
const verdictOf = (page, text) => a.log(page).locator('.enclosure', { hasText: text }).last();
const heading = (page, name) => page.getByRole('heading', { name }).waitFor();
const closed = (page) => page.getByRole('dialog').first().waitFor({ state: 'detached' });

async function attach(page, name, content) {
  await a.upload(page, a.button(page, 'Attach file'), named(name, content));
  await page.locator('.tray').getByText(name).waitFor();
  await a.button(page, 'Send').click();
  const sent = a.bubbles(page).filter({ hasText: name }).last();
  await sent.waitFor();
  return sent;
}

async function openCertificates(page) {
  await a.openMain(page, 'Settings');
  await a.button(page, 'Open certificates').click();
}

async function openContact(page, name) {
  await a.openChat(page, name);
  await a.choose(page, 'Chat menu', /Contact|Safety/i);
}

describe.skipIf(lacks('openssl', 'gpg', 'xmlsec1'))('signed documents in the browser', () => {
  const session = useBrowser();

  test('each kind verifies on the Verify page, whatever its name, and fails after one changed byte', async () => {
    const page = await session.open();
    await page.getByRole('link', { name: 'Verify a file' }).click();
    const drop = (file) => a.drop(page.locator('.drop-zone'), 'file.bin', file);
    for (const key of ['rsa', 'p256', 'dsa']) certify(key, { key });
    const key = pgp.makeKey('Mill <mill@example.org>');
    const order = 'Pay 100 euros\n';

    await drop(pgp.clearsign(key, order));
    await heading(page, 'Signed with a key that you do not have');
    await a.upload(page, a.button(page, 'Trust a key file'), named('key.asc', key.armoured));
    await heading(page, TRUSTED);

    const files = [
      [sign('rsa', order, '-nodetach', '-keyopt', 'rsa_padding_mode:pss'), UNCONFIRMED],
      [sign('dsa', order, '-nodetach'), UNCONFIRMED],
      [sign('p256', order, '-outform', 'SMIME', '-text'), UNCONFIRMED],
      [signedPdf(pdfSigner(folder.folder)), UNCONFIRMED],
      [xml.sign(), UNCONFIRMED],
      [pgp.sign(key, order, ['-z', '0']), TRUSTED],
    ];
    for (const [file, verdict] of files) {
      await drop(changed(file));
      await heading(page, CHANGED);
      await drop(file);
      await heading(page, verdict);
    }
    expect(String(readFileSync((await a.downloadFrom(page, a.button(page, /^Save: /))).path))).toBe(order);
    await expectAccessible(page, 'a document’s verdict');

    await drop(sign('p256', order));
    await a.upload(page, a.button(page, 'Choose the signed file'), named('order', order));
    await heading(page, UNCONFIRMED);
    await a.upload(page, a.button(page, 'Trust a key file'), folder.path('p256.crt'));
    await heading(page, TRUSTED);
    // The worker's code is held back, so that the check of another file is surely cancelled.
    await page.route(/\/worker-/, () => {});
    await a.upload(page, a.button(page, 'Choose the signed file'), named('altered', 'Pay 900 euros\n'));
    await a.button(page, 'Cancel').click();
    await a.button(page, 'Cancel').waitFor({ state: 'detached' });
    expect(await page.getByRole('heading', { name: /^Intact/ }).count()).toBe(0);
    await page.unrouteAll({ behavior: 'ignoreErrors' });

    certify('Root', { extensions: AUTHORITY });
    certify('Clerk', { issuer: 'Root' });
    await drop(sign('Clerk', order, '-nodetach'));
    await heading(page, UNCONFIRMED);
    await a.upload(page, a.button(page, 'Trust a key file'), folder.path('Root.crt'));
    await heading(page, TRUSTED);
    await page.getByLabel('Check certificates as of').fill('2101-01-01T12:00');
    await page.getByText('The certificate of “Clerk” expired on').waitFor();

    const revision = signedPdf(pdfSigner(folder.folder));
    await drop(revised(revision, { 4: words('Pay 900 euros') }));
    await heading(page, CHANGED);
    expect(readFileSync((await a.downloadFrom(page, a.button(page, /^Save: /))).path)).toEqual(revision);
    await drop(unsignedPdf());
    await heading(page, 'Not signed');
  });

  test('a bubble has a verdict that follows the trust store, and an ordinary file has none', async () => {
    const page = await session.open();
    await a.twoUsers(page);
    certify('Notary', { extensions: AUTHORITY });
    certify('Supplier', { issuer: 'Notary' });
    const key = pgp.makeKey('Baker <baker@example.org>');

    await attach(page, 'menu.pdf', unsignedPdf());
    await attach(
      page,
      'edited.pdf',
      revised(signedPdf(pdfSigner(folder.folder)), { 4: words('Pay 900 euros') }),
    );
    await verdictOf(page, /Changed after.*a page was changed.*vouched for only by itself/).waitFor();
    expect(await page.locator('.enclosure').count()).toBe(1);

    await attach(page, 'invoice.txt.p7s', sign('Supplier', 'Pay 100 euros'));
    await verdictOf(page, 'without the file that it signs').waitFor();
    await attach(page, 'invoice.txt', 'Pay 100 euros');
    await verdictOf(
      page,
      /Signed by “Supplier”, over “invoice.txt”.*“Notary”, whom you do not trust/,
    ).waitFor();
    await a.say(page, String(pgp.clearsign(key, 'Forty loaves\n')));
    await verdictOf(page, 'a key that you do not have').waitFor();
    await expectAccessible(page, 'verdicts in a chat');

    await openCertificates(page);
    await page.getByText('Nobody yet.').waitFor();
    await a.upload(page, a.button(page, 'Add from a file'), folder.path('Notary.crt'));
    await page.getByRole('checkbox', { name: /^Trust “Notary”/ }).check();
    await a.button(page, 'Add').click();
    await closed(page);
    await a.upload(page, a.button(page, 'Add from a file'), named('baker.asc', key.armoured));
    await a.button(page, 'Trust and add').click();
    await closed(page);
    await page.reload();
    await a.openChat(page, 'Alice');
    await verdictOf(page, /keys that you trust.*certified by “Notary”/).waitFor();
    await verdictOf(page, /keys that you trust.*Baker/).waitFor();

    await openCertificates(page);
    await a.upload(page, a.button(page, 'Sign a file'), named('own.txt', 'Mine'));
    const own = await a.downloadFrom(page, a.button(page, 'Sign and save'));
    await closed(page);
    writeFileSync(folder.path('own.txt'), 'Mine');
    expect(countersign('verify', own.path, '--content', folder.path('own.txt'))).toMatchObject({
      status: 3,
      stdout: expect.stringContaining('“Bob”'),
    });
    await a.button(page, 'Remove Notary').click();
    await a.openChat(page, 'Alice');
    await verdictOf(page, 'whom you do not trust').waitFor();
  });

  test.runIf(THOROUGH)(
    'a team certifies a member, who signs and is co-signed, and later revoked',
    async () => {
      const page = await session.open();
      await a.twoUsers(page);
      await openContact(page, 'Alice');
      await a.button(page, 'Ask them to certify me').click();
      await page.getByLabel('Your name').fill('Bob Miller');
      await a.button(page, 'Send request').click();
      await verdictOf(page, 'Request for a certificate').waitFor();

      await a.switchTo(page, 'Alice');
      await openCertificates(page);
      await a.button(page, 'Become an authority').click();
      await page.getByLabel('Name of the authority').fill('Bakery');
      await a.button(page, 'Create').click();
      const root = await a.downloadFrom(page, a.button(page, 'Save root certificate'));
      expect(await page.locator('.items .fingerprint').count()).toBe(1);
      await a.openChat(page, 'Bob');
      await verdictOf(page, 'Request for a certificate as “Bob Miller”').click();
      await a.button(page, 'Review the request').click();
      await page.getByText('This is the key of “Bob”').waitFor();
      await expectAccessible(page, 'reviewing a request');
      await a.button(page, 'Issue and send').click();
      await verdictOf(page, 'Certificate of “Bob Miller”').waitFor();

      await a.switchTo(page, 'Bob');
      await a.openChat(page, 'Alice');
      await verdictOf(page, 'Certificate of').click();
      await a.button(page, 'Add to my certificates').click();
      await page.getByRole('checkbox', { name: /^Trust “Bakery”/ }).check();
      await a.button(page, 'Add').click();
      await heading(page, 'A certificate, from an authority that you trust');
      await page.getByText('Added. It is under').waitFor();
      await page.getByRole('dialog', { name: 'Add to my' }).waitFor({ state: 'detached' });
      await a.button(page, 'Close').click();
      await openContact(page, 'Alice');
      await a.button(page, 'Send my certificate').click();
      await a.bubbles(page).filter({ hasText: 'Bob.crt' }).filter({ hasText: 'Certificate of' }).waitFor();
      await a.act(page, await attach(page, 'order.txt', 'Forty loaves'), 'Check or sign');
      await a.button(page, 'Sign this file').click();
      await expectAccessible(page, 'signing a file');
      await a.button(page, 'Sign and send').click();
      await verdictOf(page, 'Signed by “Bob Miller”, over “order.txt”').waitFor();

      await a.switchTo(page, 'Alice');
      await a.openChat(page, 'Bob');
      await verdictOf(page, 'Signed by “Bob Miller”').click();
      await a.button(page, 'Add my signature').click();
      await a.button(page, 'Sign and send').click();
      await verdictOf(page, /keys that you trust.*Signed by “[\w ]+”, “[\w ]+”/).waitFor();
      const signature = await a.downloadFrom(page, a.button(page, /^Download order.txt.p7s/).last());
      writeFileSync(folder.path('order.txt'), 'Forty loaves');
      const verified = openssl(
        'cms',
        '-verify',
        '-binary',
        '-inform',
        'DER',
        '-in',
        signature.path,
        '-content',
        'order.txt',
        '-CAfile',
        root.path,
      );
      expect(String(verified)).toBe('Forty loaves');
      const proof = await a.exportChat(page);
      expect(countersign('verify', proof.path, '--trust', root.path)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining('certified by: “Bakery”'),
      });
      await openContact(page, 'Bob');
      await page.getByText('Certified by “Bakery” as “Bob Miller”').waitFor();
      await expectAccessible(page, 'a certified contact');

      await openCertificates(page);
      await a.button(page, 'Revoke Bob Miller').click();
      await a.button(page, 'Revoke').click();
      await page.getByText(/^Revoked on/).waitFor();
      await expectAccessible(page, 'certificates');
      const list = await a.downloadFrom(page, a.button(page, 'Save revocation list'));
      expect(String(openssl('crl', '-in', list.path, '-noout', '-text'))).toContain('Serial Number');
      await a.button(page, 'Save a request').click();
      const request = await a.downloadFrom(page, a.button(page, 'Save request'));
      expect(String(openssl('req', '-in', request.path, '-noout', '-verify', '-subject'))).toContain('Alice');
      await openContact(page, 'Bob');
      await page.getByText('was revoked on').waitFor();
      await a.button(page, 'Send revocation list').click();
      await verdictOf(page, 'Revocation list from “Bakery”').waitFor();
      await verdictOf(page, /must not be trusted.*was revoked/).waitFor();
    },
  );
});
