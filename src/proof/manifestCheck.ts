import { verify } from '../crypto/signature.ts';
import { CountersignError, expected } from '../error.ts';
import { rosterOf } from '../messages/body.ts';
import { parseCanonical } from '../messages/canonical.ts';
import { chatOf, isGroupChat, membersOf } from '../messages/chain.ts';
import { isMember } from '../messages/roster.ts';
import { quoted } from '../messages/visible.ts';
import type { Bundle } from './Bundle.ts';
import { describeLine } from './describe.ts';
import { FILES, MANIFEST, PAGE_VERSION, type Manifest } from './format.ts';
import type { ProofLine } from './LineCheck.ts';
import type { ProofKeys } from './ProofKeys.ts';
import { README } from './readme.ts';
import type { Report } from './Report.ts';

const LINE_FILES: string[] = [FILES.statements, FILES.signatures, FILES.bodies];
/** The SHA-256 of the file. */
const FIRST_RELEASE_README = '09e303a5a7bb1840ccf919d7c2828b2b3e4ea9988a97127513bd412310fe952e';

/** The manifest, only if its exporter signed it. */
export async function readManifest(
  bundle: Bundle,
  keys: ProofKeys,
  report: Report,
): Promise<Manifest | undefined> {
  const absent = [FILES.manifest, FILES.manifestSignature].find((path) => bundle.sizeOf(path) === undefined);
  if (absent) {
    report.fault('file-missing', `${absent} is missing, so nothing says how much was exported.`);
    return undefined;
  }
  const text = (await bundle.smallFile(FILES.manifest)).join('\n');
  const version = /"v":"countersign-proof\/(\d+)"/.exec(text)?.[1];
  if (Number(version) > 2 || Number(/"page":(\d+),"scope"/.exec(text)?.[1]) > PAGE_VERSION) {
    throw new CountersignError(
      'newer-version',
      'This proof was made by a newer Countersign. Update to check it.',
    );
  }
  try {
    const manifest = parseCanonical(MANIFEST, text);
    const fault = await signerFault(
      manifest,
      text,
      (await bundle.smallFile(FILES.manifestSignature)).join(''),
      keys,
    );
    if (!fault) return manifest;
    report.fault('manifest-altered', fault);
  } catch (error) {
    report.fault('manifest-altered', expected(error).message);
  }
  return undefined;
}

async function signerFault(
  manifest: Manifest,
  text: string,
  signature: string,
  keys: ProofKeys,
): Promise<string | undefined> {
  const key = (await keys.keyring(manifest.exporter.id))?.find(manifest.key);
  if (!key || !(await verify(key, text, signature))) return 'The manifest is not as its exporter signed it.';
  return keys.retires(manifest.exporter.id, manifest.key)
    ? 'The manifest was signed with a retired key.'
    : undefined;
}

export function checkLinesAgainst(manifest: Manifest, lines: readonly ProofLine[], report: Report): void {
  if (!isInChat(manifest, lines))
    report.fault('manifest-altered', 'The manifest was signed by someone outside the chat.');
  const withheld = new Set(manifest.withheld);
  // Once lines have moved, the manifest's line numbers no longer point at the same statements.
  const aligned = lines.length === manifest.count && !report.has('reordered');
  for (const { line, claimed, signed, withheld: empty } of lines) {
    if (claimed && signed && chatOf(claimed) !== manifest.chat) {
      report.fault(
        'other-chat',
        `The statement on ${describeLine(line, claimed)} is from another chat.`,
        line,
      );
    }
    if (aligned && empty && !withheld.has(line)) {
      report.fault(
        'body-removed',
        `The body of ${describeLine(line, claimed)} was removed after export.`,
        line,
      );
    }
  }
  const last = lines.at(-1);
  const counts = `${manifest.count} lines were exported, and ${lines.length} are here`;
  if (lines.length < manifest.count && !report.has('removed')) {
    const after = last ? ` after ${describeLine(last.line, last.claimed)}` : '';
    report.fault('cut-off', `The proof was cut off${after}: ${counts}.`, last?.line);
  }
  if (lines.length > manifest.count && !report.has('duplicated', 'forked')) {
    report.fault('line-added', `Something was added after export: ${counts}.`);
  }
}

/** Without a roster for its first line, a proof cannot say who else was in the group. */
function isInChat({ chat, exporter }: Manifest, lines: readonly ProofLine[]): boolean {
  if (!isGroupChat(chat)) return membersOf(chat).includes(exporter.id);
  if (!rosterOf(lines[0]?.content)) return true;
  return lines
    .flatMap(({ content }) => rosterOf(content) ?? [])
    .some((roster) => isMember(roster, exporter.id) || isMember({ members: roster.removed }, exporter.id));
}

/** `media` has the hashes of the media files that bodies name. */
export async function checkFiles(
  manifest: Manifest,
  bundle: Bundle,
  media: ReadonlyMap<string, Promise<string>>,
  report: Report,
): Promise<void> {
  // A fault that points at a line says more than that a file's hash differs.
  const explained = report.integrity !== 'intact';
  const expectedPaths = new Set([...Object.keys(manifest.files), FILES.manifest, FILES.manifestSignature]);
  for (const path of [...bundle.strays, ...bundle.paths.filter((each) => !expectedPaths.has(each))]) {
    report.fault('file-added', `The file ${quoted(path)} was added after export.`);
  }
  for (const path of bundle.beside)
    report.remark(
      'not-checked',
      `${quoted(path)} lies beside these files. It is no part of them, and was not checked.`,
    );
  const readme = (await bundle.smallFile(FILES.readme)).join('\n');
  if (bundle.hashes.get(FILES.readme) === FIRST_RELEASE_README) {
    report.remark(
      'older-readme',
      'README.txt is that of the first release of Countersign. Its commands miss faults that this check finds.',
    );
  } else if (readme !== README) {
    report.remark(
      'other-readme',
      'README.txt is not the one that this version of Countersign writes. Do not rely on its commands unread.',
    );
  }

  for (const [path, listed] of Object.entries(manifest.files)) {
    const hash = bundle.hashes.get(path) ?? (await media.get(path));
    const aboutLines = LINE_FILES.includes(path) || /^(media|keys)\//.test(path);
    if (hash === listed || (explained && aboutLines)) continue;
    if (bundle.sizeOf(path) === undefined)
      report.fault('file-missing', `The file ${quoted(path)} is missing.`);
    else if (hash === undefined)
      report.fault('file-added', `No statement vouches for the file ${quoted(path)}.`);
    else report.fault('file-changed', `The file ${quoted(path)} was changed after export.`);
  }
}
