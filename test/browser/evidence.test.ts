import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { exportProof } from '../../src/index.ts';
import * as a from '../support/actions.ts';
import { expectAccessible } from '../support/axe.ts';
import { countersign } from '../support/command.ts';
import { rowsOf } from '../support/database.ts';
import { pack, runReadme, unpack, writeFolder } from '../support/proofs.ts';
import { useBrowser } from '../support/session.ts';
import { speak } from '../support/speech.ts';
import { lacks, scratch } from '../support/tools.ts';
import { world } from '../support/world.ts';

const skip = lacks('espeak-ng', 'openssl', 'unzip', 'ssh-keygen');
const { path, run } = scratch();
if (!skip) speak(path('speech.wav'));
const PASS = 'correct horse';

describe.skipIf(skip)('in the browser', () => {
  const session = useBrowser({ microphone: path('speech.wav') });

  async function verifyPage() {
    const page = await session.open();
    await page.getByRole('link', { name: 'Verify a file' }).click();
    return page;
  }

  const drop = (page, bytes) => a.drop(page.locator('.drop-zone'), 'proof.zip', bytes);

  test('back up, wipe, restore, send, and export a proof that verifies three ways', async () => {
    const page = await session.open({ permissions: ['microphone'] });
    await a.twoUsers(page);
    await a.say(page, 'Forty loaves, please');
    await a.record(page, 2);
    await a.button(page, 'Send voice message').click();
    await a.button(page, 'Download').waitFor();
    const trust = (await rowsOf(page, 'users')).map(({ id }) => id);

    await a.button(page, 'Back up now').waitFor();
    await a.openMain(page, 'Settings');
    await a.button(page, 'Delete all data').click();
    await a.button(page, 'Back up first').click();
    await a.fillNewPassphrase(page, PASS);
    const backup = await a.downloadFrom(page, a.button(page, 'Save backup'));
    await a.button(page, 'Done').click();
    await a.button(page, 'Back up now').waitFor({ state: 'detached' });
    await a.button(page, 'Delete').click();
    await a.button(page, 'Create user').waitFor();
    expect([await rowsOf(page, 'entries'), await page.getByRole('alert').count()]).toEqual([[], 0]);

    await a.button(page, 'Restore a backup').click();
    await a.upload(page, a.button(page, 'Choose backup file'), backup.path);
    await page.getByLabel('Backup passphrase').fill(PASS);
    await a.button(page, 'Restore').click();
    await page.getByText('Added 2 users and 2 messages').waitFor();
    await a.button(page, 'Done').click();
    await a.openChat(page, 'Bob');
    await expect.poll(async () => (await rowsOf(page, 'entries')).length).toBe(3);
    await a.openMain(page, 'Settings');
    await a.button(page, 'Check all messages').click();
    await page.getByText('All is intact: 3 signed statements checked.').waitFor();
    await a.openChat(page, 'Bob');
    await a.say(page, 'Booked');
    const proof = await a.exportChat(page);
    expect(proof.name).toMatch(/^Alice and Bob [\d-]+ proof\.zip$/);

    const { status, stdout } = countersign(
      'verify',
      proof.path,
      '--json',
      ...trust.flatMap((id) => ['--trust', id]),
    );
    expect(status).toBe(0);
    run('unzip', ['-q', proof.path, '-d', 'unpacked']);
    expect(runReadme(path('unpacked')).status).toBe(0);

    const stranger = await session.open();
    await a.drop(stranger.getByRole('main'), 'proof.zip', readFileSync(proof.path));
    await stranger.getByRole('heading', { name: 'Intact, but you have not confirmed who signed' }).waitFor();
    await stranger.getByRole('textbox', { name: /fingerprint/ }).fill(trust.join('\n'));
    await a.button(stranger, 'Trust it').click();
    await stranger.getByRole('heading', { name: 'Intact, and signed by keys that you trust' }).waitFor();
    await stranger.getByText('Keys, findings and line numbers').click();
    const findings = await stranger
      .getByRole('list', { name: 'Findings' })
      .getByRole('listitem')
      .allTextContents();
    expect(findings).toEqual(JSON.parse(stdout).findings.map(({ message }) => message));
    expect(await stranger.locator('.bubble-text').allTextContents()).toEqual([
      'Forty loaves, please',
      'Booked',
    ]);
    expect(await stranger.getByRole('img', { name: 'Read' }).count()).toBe(2);
    await a.button(stranger, 'Play').click();
    await expect
      .poll(async () => Number(await stranger.getByRole('slider').inputValue()))
      .toBeGreaterThan(300);
    for (const table of ['settings', 'users', 'entries', 'media'])
      expect(await rowsOf(stranger, table)).toEqual([]);
  });

  test('a stranger reads who approved what, confirms the signers and the witness, and prints the page', async () => {
    const zip = readFileSync('test/fixtures/proof2/range.zip');
    const files = await unpack(zip);
    const page = await verifyPage();
    await drop(page, zip);
    const approvals = page.getByRole('region', { name: 'Approvals' });
    await approvals.getByText('Someone who signs as “Bob” approved it.').waitFor();
    expect(await page.getByRole('main').innerText()).not.toMatch(/[0-9a-f]{8}|[Ll]ine \d/);
    await expectAccessible(page, 'a proof from strangers');
    const keys = Object.keys(files).flatMap((name) => /^keys\/(\w+)/.exec(name)?.[1] ?? []);
    await page.getByRole('textbox', { name: /fingerprint/ }).fill(keys.join('\n'));
    await a.button(page, 'Trust it').click();
    await a.upload(page, a.button(page, 'Trust a witness’s certificate'), 'test/fixtures/proof2/witness.pem');
    await approvals.getByText(/witnessed by “relay.example.org” no later than/).waitFor();
    expect(await approvals.locator('strong').textContent()).toBe('“Bob” approved it.');

    const folder = writeFolder(path('group'), await unpack(readFileSync('test/fixtures/proof2/group.zip')));
    const sheet = await session.browser.newPage({ viewport: { width: 360, height: 700 } });
    const requests = [];
    sheet.on('request', (request) => requests.push(request.url()));
    await sheet.goto(`file://${folder}/conversation.html`);
    expect(
      requests.filter((url) => !url.startsWith(`file://${folder}/`) && !url.startsWith('data:')),
    ).toEqual([]);
    expect(
      await sheet.evaluate(() => [document.documentElement.scrollWidth, document.images[0].naturalWidth]),
    ).toEqual([360, 192]);
    await expectAccessible(sheet, 'the page in a proof');
  });

  test('a range with a withheld message exports, and its transcript prints as not the proof', async () => {
    const page = await session.open();
    await a.openSample(page);
    await a.button(a.bubble(page, 'We can.'), 'Verified').click();
    await a.button(page, 'Export as proof').click();
    await page.getByRole('radio', { name: 'A range' }).check();
    const last = page.getByRole('combobox', { name: 'Last message' });
    await last.selectOption({ label: await last.getByText('Agreed').textContent() });
    await page.getByRole('checkbox', { name: /That comes to/ }).uncheck();
    const bodies = String(
      (await unpack(readFileSync((await a.downloadFrom(page, a.button(page, 'Save proof'))).path)))[
        'bodies.jsonl'
      ],
    );
    expect(bodies).toMatch(/We can.*\n\n.*Agreed/s);
    expect(bodies).not.toMatch(/Morning|That comes to|Booked/);

    const transcript = await a.downloadFrom(page, a.button(page, 'Save transcript'));
    const sheet = await session.browser.newPage();
    await sheet.setContent(readFileSync(transcript.path, 'utf8'));
    await sheet.emulateMedia({ media: 'print' });
    expect(await sheet.getByText('This transcript is not the proof').isVisible()).toBe(true);
    expect(await sheet.getByRole('article').count()).toBe(3);
  });

  test('the page points at an altered message, refuses another kind of file, and can be cancelled', async () => {
    const w = await world();
    for (const text of ['pay 10', 'thanks']) await w.alice.sendTextMessage(text, 'bob');
    const files = await unpack(await exportProof(w.server, w.alice, 'bob'));
    const page = await verifyPage();
    await drop(
      page,
      await pack({ ...files, 'bodies.jsonl': String(files['bodies.jsonl']).replace('pay 10', 'pay 99') }),
    );
    await page.getByRole('heading', { name: 'Changed after it was signed' }).waitFor();
    const shown = await page.getByRole('region', { name: 'Conversation' }).textContent();
    expect(shown).toMatch(/line 1 .*was changed.*thanks/);
    expect(shown).not.toContain('pay');

    await drop(page, await pack({ 'notes.txt': 'hello' }));
    await page.getByRole('alert').filter({ hasText: 'not a' }).waitFor();
    expect(await page.getByRole('heading', { name: 'Changed after' }).count()).toBe(0);

    // The worker's code is held back, so that the job is still running when Cancel is pressed.
    await page.context().route('**/worker-*.js', () => {});
    await drop(page, await pack(files));
    await page.getByRole('progressbar', { name: 'Checking' }).waitFor();
    await a.button(page, 'Cancel').click();
    await page.getByRole('progressbar').waitFor({ state: 'detached' });
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  test.each([
    [
      'legacy PKCS#12',
      'openssl req -x509 -key own -subj /CN=a | openssl pkcs12 -export -legacy -inkey own -passout pass:sesame',
    ],
    ['OpenSSH', 'cp own copy && ssh-keygen -q -p -N sesame -f copy >/dev/null && cat copy'],
  ])('an encrypted %s key is brought by file, and exported for openssl', async (_, command) => {
    run('sh', ['-c', 'umask 077; openssl genrsa -out own 2048']);
    writeFileSync(path('brought'), run('sh', ['-c', command]));
    const page = await session.open();
    await page.getByText('Key options').click();
    await page.getByRole('radio', { name: 'Bring my own' }).check();
    await a.upload(page, a.button(page, 'Choose a key file'), path('brought'));
    await page.getByLabel('passphrase').fill('sesame');
    await a.createUser(page, 'Ada');
    await a.openMain(page, 'Settings');
    await a.button(page, 'Export key').click();
    await page.getByRole('combobox', { name: 'What to export' }).selectOption('encrypted');
    await a.fillNewPassphrase(page, PASS);
    const saved = await a.downloadFrom(page, a.button(page, 'Save file'));
    expect(run('openssl', ['pkey', '-in', saved.path, '-passin', `pass:${PASS}`])).toEqual(
      readFileSync(path('own')),
    );
  });

  test('the lock holds across tabs and reloads, and closes when idle', async () => {
    const page = await session.open();
    await a.twoUsers(page);
    await a.say(page, 'a secret');
    await a.messageBox(page).fill('a secret draft');
    const other = await page.context().newPage();
    await other.goto(page.url());
    await a.bubble(other, 'a secret').waitFor();
    await a.setPassphrase(page, PASS);
    await a.button(page, 'Lock now').click();
    for (const tab of [page, other]) await a.button(tab, 'Unlock').waitFor();
    expect(await other.content()).not.toContain('secret');
    const vault = (await rowsOf(page, 'settings')).find(({ id }) => id === 'vault');
    expect(Object.keys(vault.value)).toEqual(['scrypt', 'dataKey']);

    await other.clock.install();
    await other.reload();
    await other.getByLabel('Passphrase').fill('wrong');
    await a.button(other, 'Unlock').click();
    await other.getByRole('alert').filter({ hasText: 'The passphrase is wrong' }).waitFor();
    await other.getByLabel('Passphrase').fill(PASS);
    await a.button(other, 'Unlock').click();
    await expect.poll(() => a.messageBox(other).inputValue()).toBe('a secret draft');
    await other.clock.fastForward('14:00');
    expect((await a.exportChat(other)).name).toMatch(/proof\.zip$/);
    await other.clock.fastForward('16:00');
    await a.button(other, 'Unlock').waitFor();
  });
});
