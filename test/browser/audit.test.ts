import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as a from '../support/actions.ts';
import { behindItsBack } from '../support/database.ts';
import { backupOf, longChat } from '../support/history.ts';
import { prepareRestore } from '../support/profile.ts';
import { useBrowser } from '../support/session.ts';
import { scratch } from '../support/tools.ts';

const session = useBrowser();
const { path } = scratch();

test('with cores to spare the check is shared among workers, and finds what each was given', async () => {
  writeFileSync(path('long.age'), await backupOf(await longChat(4000)));
  const page = await session.open();
  const tools = await page.context().newCDPSession(page);
  await tools.send('Emulation.setHardwareConcurrencyOverride', { hardwareConcurrency: 4 });
  await prepareRestore(page, path('long.age'));
  await a.button(page, 'Restore').click();
  await a.button(page, 'Done').click({ timeout: 60_000 });
  await behindItsBack(page, 'entries', (table, rows) => {
    for (const index of [10, 3000]) table.put({ ...rows[index], signature: '' });
  });

  await a.openMain(page, 'Settings');
  let workers = 0;
  page.on('worker', () => workers++);
  await a.button(page, 'Check all messages').click();
  await page.getByText('2 problems among 4,000 signed statements').waitFor();
  expect(workers).toBe(2);
});
