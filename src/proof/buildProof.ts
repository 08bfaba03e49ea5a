import type { Watch } from '../core/reading/scanning.ts';
import type { Core } from '../core/stored/Core.ts';
import { withId } from '../core/stored/Directory.ts';
import { listMedia, loadMedia } from '../core/stored/media.ts';
import { readStamps } from '../core/stored/stamps.ts';
import { withoutSpace } from '../crypto/bytes.ts';
import { sign } from '../crypto/signature.ts';
import { mediaOf } from '../messages/body.ts';
import { toCanonical } from '../messages/canonical.ts';
import { parseKeyRecord, type KeyRecord } from '../messages/Keyring.ts';
import { checkUnpackedSize, FILES_THAT_FIT } from '../messages/limits.ts';
import { leafOf } from '../messages/stamp.ts';
import type { Party } from '../messages/statement.ts';
import type { Span } from '../rules/membership.ts';
import { certificateLines } from './certificates.ts';
import {
  FILES,
  keyPath,
  MAX_PROOF_KEYS,
  mediaPath,
  PAGE_VERSION,
  PROOF_VERSION,
  type Manifest,
} from './format.ts';
import { page } from './page1/page.ts';
import { Sheet } from './page1/Sheet.ts';
import type { Plan } from './planning.ts';
import { ProofFiles, tooMuchToCheck } from './ProofFiles.ts';
import { README } from './readme.ts';
import { extentOf, planOf, select, type Selection } from './selection.ts';

export interface BuildOptions extends Watch {
  /** Hears how much of the selection one proof cannot show. */
  onLeftOut?: (leftOut: Plan['leftOut']) => void;
}

/** Writes a proof as a ZIP. Everything in it is verified as it is read from the store. */
export async function buildProof(
  core: Core,
  by: Party,
  selection: Selection,
  watch: BuildOptions = {},
): Promise<Blob> {
  const exporter = withId(await core.directory.all(), 'sender', by);
  const key = await core.directory.signingKey(exporter);
  const extent = await extentOf(core, exporter.id, selection, watch.signal);
  await checkMediaFits(core, selection, extent);
  const plan = await planOf(core, exporter.id, selection, extent);
  watch.onLeftOut?.(plan.leftOut);
  const files = new ProofFiles();
  const signers = new Set([exporter.id]);
  const signingKeys = new Set<string>();
  const withheldLines: number[] = [];
  const sheet = new Sheet();
  const stamps = await readStamps(core, selection.chat);
  const leaves = new Map<string, boolean>();
  let count = 0;

  for await (const { verified, withheld } of select(core, selection, plan, watch)) {
    const { id, statement, content, envelope } = verified;
    count++;
    if (withheld) withheldLines.push(count);
    signers.add(statement.from.id);
    signingKeys.add(statement.key);
    files.append(FILES.statements, [envelope.statement]);
    files.append(FILES.signatures, [envelope.signature]);
    files.append(FILES.bodies, [withheld ? '' : envelope.body]);
    sheet.add({ id, statement, content: withheld ? undefined : content });
    if (stamps.length > 0) leaves.set(await leafOf(envelope), statement.type === 'answer');
    const media = withheld ? undefined : mediaOf(content);
    if (media) await files.addBinary(mediaPath(media), media.sha256, () => loadMedia(core, id, media));
  }

  const keys: string[] = [];
  const keyRecords: KeyRecord[] = [];
  for (const { id, keyring } of await core.directory.all()) {
    if (!signers.has(id) || !keyring) continue;
    const { allKeys: all, allSigned: records } = keyring.narrowedTo(signingKeys);
    keyRecords.push(...records.map(({ record }) => parseKeyRecord(record)));
    // Two users may claim one key, and it has one file.
    for (const { fingerprint, pem } of all.filter((each) => !keys.includes(each.fingerprint))) {
      keys.push(fingerprint);
      files.append(keyPath(fingerprint), pem.trimEnd().split('\n'));
    }
    files.append(
      FILES.keyRecords,
      records.map(({ record }) => record),
    );
    files.append(
      FILES.keySignatures,
      records.map(({ signatures }) => signatures.map(withoutSpace).join(' ')),
    );
  }
  if (keys.length > MAX_PROOF_KEYS) throw tooMuchToCheck();
  const certificates = await certificateLines(core, exporter, keys);
  if (certificates.length > 0) files.append(FILES.certificates, certificates);
  if (stamps.length > 0) await (await import('./stamps/addStamps.ts')).addStamps(files, stamps, leaves);
  files.append(FILES.readme, README.split('\n'));

  const facts = {
    exporter: { id: exporter.id, name: exporter.name },
    time: new Date().toISOString(),
    scope: extent.whole && plan.first === 1 && !plan.partial ? 'chat' : 'range',
  } as const;
  for await (const line of page(sheet, { ...facts, paths: files.binaries, keyRecords }))
    files.append(FILES.page, [line]);
  const manifest = toCanonical({
    ...facts,
    v: PROOF_VERSION,
    page: PAGE_VERSION,
    key: key.publicKey.fingerprint,
    chat: selection.chat,
    count,
    withheld: withheldLines,
    files: files.hashes(),
  } satisfies Manifest);
  files.append(FILES.manifest, [manifest]);
  files.append(FILES.manifestSignature, [await sign(key, manifest)]);
  return files.finish(watch.signal);
}

/** Refuses at once what would otherwise be refused after 2 GB of work. */
async function checkMediaFits(
  core: Core,
  { chat, range, withheld, only }: Selection,
  extent: Span,
): Promise<void> {
  const last = Math.min(extent.last, range?.last ?? Infinity);
  if (last - extent.first < FILES_THAT_FIT) return;
  const chosen = await listMedia(
    core,
    (row) =>
      row.chat === chat &&
      row.position >= extent.first &&
      row.position <= last &&
      (only?.includes(row.position) ?? true) &&
      !withheld?.includes(row.position),
  );
  const sizes = new Map(chosen.map((media) => [mediaPath(media), media.size]));
  checkUnpackedSize([...sizes.values()].reduce((sum, size) => sum + size, 0));
}
