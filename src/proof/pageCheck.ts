import { parseKeyRecord } from '../messages/Keyring.ts';
import type { Bundle } from './Bundle.ts';
import { FILES, type Manifest } from './format.ts';
import type { ProofLine } from './LineCheck.ts';
import { LineHash } from './LineHash.ts';
import { page } from './page1/page.ts';
import { Sheet } from './page1/Sheet.ts';
import type { Report } from './Report.ts';

const MAX_PAGE_LINE = 50_000_000;

/** The manifest is only the exporter's word for the page, so it is made again from what everyone signed. */
export async function checkPage(
  manifest: Manifest,
  lines: readonly ProofLine[],
  bundle: Bundle,
  report: Report,
): Promise<void> {
  if (manifest.v === 'countersign-proof/1') return;
  if (bundle.sizeOf(FILES.page) === undefined) {
    if (!Object.hasOwn(manifest.files, FILES.page))
      report.fault('file-missing', `The file ${FILES.page} is missing.`);
    return;
  }
  const found = await bundle.hashOf(FILES.page, MAX_PAGE_LINE);
  // Lines that have failed give no page to compare it with.
  if (report.integrity !== 'intact' || found !== manifest.files[FILES.page]) return;

  const sheet = new Sheet();
  for (const { id, claimed: statement, content } of lines)
    if (statement) sheet.add({ id, statement, content });
  const keyRecords = (await bundle.smallFile(FILES.keyRecords)).map(parseKeyRecord);
  const derived = new LineHash();
  for await (const line of page(sheet, { ...manifest, paths: Object.keys(manifest.files), keyRecords }))
    derived.add(line);
  if (derived.digest() !== found)
    report.fault(
      'page-changed',
      `The page ${FILES.page} is not what the signed statements say. Do not rely on it.`,
    );
}
