import type { Watch } from '../core/reading/scanning.ts';
import type { Given } from '../documents/Examination.ts';
import { CountersignError } from '../error.ts';
import type { Keyring } from '../messages/Keyring.ts';
import { leafOf } from '../messages/stamp.ts';
import type { Verdict } from '../messages/verdict.ts';
import type { Bundle } from './Bundle.ts';
import { certifierFor } from './certificates.ts';
import { checkChains } from './chainCheck.ts';
import { remarkOnCrossings } from './crossings.ts';
import { checkForks } from './forkCheck.ts';
import { FILES, PROOF_VERSION } from './format.ts';
import { checkForwards } from './forwardCheck.ts';
import { brokenChains, historyOf } from './historyOf.ts';
import { LineCheck, spokenIn, type ProofLine, type RawLine } from './LineCheck.ts';
import { checkFiles, checkLinesAgainst, readManifest } from './manifestCheck.ts';
import { checkNames } from './nameCheck.ts';
import { checkPage } from './pageCheck.ts';
import { ProofKeys } from './ProofKeys.ts';
import { findReceipted, remarkOnExtent } from './remarks.ts';
import { Report } from './Report.ts';
import { checkRights } from './rightsCheck.ts';
import { remarkOnTimes } from './stamps/timeRemarks.ts';
import { checkStanding } from './standingCheck.ts';
import { remarkOnThreads, type Request } from './threadRemarks.ts';
import { judgeTrust } from './trust.ts';

/** Lines checked at once, which keeps WebCrypto's threads busy. */
const BATCH = 128;

export interface CheckOptions extends Watch {
  given: Given;
  /** More trusted fingerprints, also of keys since retired: a proof shows what those signed in time. */
  verified?: readonly string[];
  known?: readonly Keyring[];
  /** The fingerprints that were given for this very proof. Without it, all in `given` were. */
  awaited?: readonly string[];
}

export interface CheckedProof {
  verdict: Verdict;
  lines: ProofLine[];
  requests: Request[];
  receipted: Set<number>;
  /** The lines of answers that are not known to be their signer's first. */
  uncounted: Set<number>;
  /** The exporter's id, if the manifest holds. */
  exporter: string | undefined;
  hasPage: boolean;
}

/** Lists every finding. It throws only if the files cannot be read as a proof at all. */
export async function checkProof(bundle: Bundle, options: CheckOptions): Promise<CheckedProof> {
  const { given } = options;
  if (given.content)
    throw new CountersignError('usage', 'A proof is not a detached signature, and signs no separate file.');
  const report = new Report();
  const keys = await ProofKeys.read(bundle, report, options.known ?? []);
  const manifest = await readManifest(bundle, keys, report);
  const certifier = await certifierFor(bundle, given);
  const lineCheck = new LineCheck(bundle, keys, report);

  const lines: ProofLine[] = [];
  const isStamped = manifest?.v === PROOF_VERSION && bundle.sizeOf(FILES.stamps) !== undefined;
  const byLeaf = new Map<string, ProofLine>();
  let read = 0;
  for await (const batch of batches(bundle, report)) {
    options.signal?.throwIfAborted();
    const checking = batch.map(async (raw) => {
      const line = await lineCheck.check(raw);
      if (isStamped && line.signed) byLeaf.set(await leafOf(raw), line);
      return line;
    });
    lines.push(...(await Promise.all(checking)));
    read += batch.reduce((sum, { statement }) => sum + statement.length + 1, 0);
    options.onProgress?.(Math.min(1, read / (bundle.sizeOf(FILES.statements) ?? 1)));
  }

  const { stretch, forked } = checkChains(lines, manifest?.scope === 'chat', report);
  const history = historyOf(lines, brokenChains(lines));
  await checkStanding(lines, history, forked, keys, report);
  checkForks(lines, forked, manifest?.exporter.id, report);
  checkNames(lines, manifest?.exporter, report);
  await checkRights(lines, stretch, history, report);
  if (manifest) checkLinesAgainst(manifest, lines, report);
  if (manifest) await checkPage(manifest, lines, bundle, report);
  if (isStamped) {
    const { dateLines } = await import('./stamps/dateLines.ts');
    await dateLines(byLeaf, { bundle, given, parties: await keys.all(), report, signal: options.signal });
  }
  if (manifest) await checkFiles(manifest, bundle, lineCheck.media, report);

  await checkForwards(lines, keys, options, report);
  const awaited = awaitedSigners(lines, options);
  const evidence = { lines, manifest, keys, certifier };
  const { trust, signers } = await judgeTrust(evidence, { ...options, awaited }, report);
  if (isStamped) await remarkOnTimes(lines, signers, keys, report);
  const spoken = spokenIn(lines);
  const { uncounted, requests } = await remarkOnThreads(spoken, history, stretch.unfinished, report);
  const receipted = findReceipted(spoken, report);
  remarkOnCrossings(lines, stretch, report);
  remarkOnExtent(lines, manifest?.scope !== 'chat', report);
  const verdict = { kind: 'proof', integrity: report.integrity, trust, signers, findings: report.findings };
  return {
    ...{ verdict, lines, requests, receipted, uncounted },
    ...{ exporter: manifest?.exporter.id, hasPage: manifest?.v === PROOF_VERSION },
  };
}

/** Of the keys that were given for this proof, those that are not there to vouch for a time. */
function awaitedSigners(lines: readonly ProofLine[], { given, awaited }: CheckOptions): string[] {
  const witnesses = new Set(
    lines.flatMap(({ witnessed }) => [witnessed?.witness.trustedThrough, witnessed?.witness.fingerprint]),
  );
  return (awaited ?? given.fingerprints).filter((key) => !witnesses.has(key));
}

async function* batches(bundle: Bundle, report: Report): AsyncGenerator<RawLine[]> {
  const readers = [FILES.statements, FILES.signatures, FILES.bodies].map((path) => bundle.lines(path));
  let batch: RawLine[] = [];
  try {
    for (let line = 1; !report.full; line++) {
      const [statement, signature, body] = (await Promise.all(readers.map((reader) => reader.next()))).map(
        ({ value }) => value,
      );
      // A file that goes on past the statements stays unread, and so fails its hash.
      if (statement === undefined) break;
      if (batch.push({ line, statement, signature: signature ?? '', body: body ?? '' }) < BATCH) continue;
      yield batch;
      batch = [];
    }
    yield batch;
  } finally {
    await Promise.all(readers.map((reader) => reader.return(undefined)));
  }
}
