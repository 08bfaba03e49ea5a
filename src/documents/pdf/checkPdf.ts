import type { Bytes } from '../../crypto/bytes.ts';
import { quoted } from '../../messages/visible.ts';
import { checkSignedData } from '../cms/signedData.ts';
import { checkTimestamp } from '../cms/timestamp.ts';
import { Unsupported, type Examination } from '../Examination.ts';
import { byteText, isBlank } from '../rawBytes.ts';
import { judgeLaterChanges } from './laterChanges.ts';
import { Revision } from './Revision.ts';
import { rangeFits, signaturesOf, signedBytes, TIMESTAMP, type Signature } from './signatures.ts';
import { limitStreams } from './streamLimits.ts';
import { validationData, type ValidationData } from './validationData.ts';

const FORMATS = ['adbe.pkcs7.detached', 'ETSI.CAdES.detached', TIMESTAMP];
const MAX_COMPARED_VALUES = 5_000_000;
const NO_DATA: ValidationData = { certificates: [], crls: [] };

export async function checkPdf(bytes: Bytes, exam: Examination): Promise<void> {
  limitStreams(bytes);
  const file = await open(bytes);
  if (file === 'encrypted')
    return exam.fault('unchecked', 'encrypted', 'This PDF is encrypted, so it cannot be checked.');
  const signatures = signaturesOf(file);
  if (signatures.length === 0) return;
  const carried = await exam.attempt(
    () => validationData(file),
    'The validation data in this PDF cannot be read.',
  );
  const placed = signatures.filter((signature) => isInPlace(bytes, signature, exam));
  const held = await checkSignatures(bytes, placed, exam, carried ?? NO_DATA);
  // A later signature that fails is a fault already. It still marks a revision, and its widget is no edit.
  const first = placed.findIndex((signature) => held.has(signature));
  if (first >= 0) await checkHistory(bytes, placed.slice(first), exam);
}

/** Repairs the file if it must. That only serves to find signatures, each of which is then held to the bytes. */
async function open(bytes: Bytes): Promise<Revision | 'encrypted'> {
  try {
    const file = await Revision.read(bytes);
    if (file.encrypted) return 'encrypted';
    signaturesOf(file);
    return file;
  } catch (error) {
    if (/\/Encrypt\s*(<<|\d+\s+\d+\s+R)/.test(byteText(bytes))) return 'encrypted';
    if (error instanceof Unsupported) throw error;
    const file = await Revision.read(bytes, { repair: true });
    // A broken file may have lost its signatures, and must not be called unsigned.
    if (signaturesOf(file).length === 0 && byteText(bytes).includes('/ByteRange')) throw error;
    return file;
  }
}

/** Gives those that hold. Timestamps go first, since each dates the signatures before it. */
async function checkSignatures(
  bytes: Bytes,
  signatures: Signature[],
  exam: Examination,
  carried: ValidationData,
): Promise<Set<Signature>> {
  const usable = signatures.filter((signature) => isSupported(signature, exam));
  const stamps = new Map<Signature, Date>();
  for (const stamp of usable.filter(({ format }) => format === TIMESTAMP)) {
    const time = await exam.attempt(() =>
      checkTimestamp(stamp.contents, signedBytes(bytes, stamp), exam, carried),
    );
    if (time) stamps.set(stamp, time);
  }
  const held = new Set(stamps.keys());
  for (const signature of usable.filter(({ format }) => format !== TIMESTAMP)) {
    const { end, label, claimedTime, contents } = signature;
    const stamped = [...stamps].find(([{ range }]) => (range[1] ?? 0) >= end)?.[1];
    const covers = isBlank(bytes.subarray(end))
      ? 'the whole file'
      : `an earlier revision: the first ${end} of ${bytes.length} bytes`;
    const signer = {
      covers,
      ...(claimedTime && { claimedTime }),
      ...(stamped && { timestampedTime: stamped.toISOString() }),
    };
    const holds = await exam.attempt(() =>
      checkSignedData(contents, exam, { content: signedBytes(bytes, signature), carried, signer }),
    );
    if (!holds) continue;
    held.add(signature);
    exam.addPart({ label: `Revision signed as ${label}`, extension: 'pdf', bytes: bytes.subarray(0, end) });
  }
  return held;
}

function isSupported({ format, label }: Signature, exam: Examination): boolean {
  if (FORMATS.includes(format)) return true;
  exam.fault(
    'unchecked',
    'unsupported',
    `The signature ${label} has the unsupported format ${quoted(format)}.`,
  );
  return false;
}

function isInPlace(bytes: Bytes, signature: Signature, exam: Examination): boolean {
  if (rangeFits(bytes, signature)) return true;
  const cause = `The byte range of ${signature.label} does not fit this file.`;
  exam.fault('unchecked', 'damaged', `${cause} The PDF may have been rewritten after signing.`);
  return false;
}

/** Compares each signed revision with the next, and the last with the whole file. */
async function checkHistory(bytes: Bytes, signatures: Signature[], exam: Examination): Promise<void> {
  const budget = { steps: MAX_COMPARED_VALUES };
  const read = async (signature: Signature): Promise<{ revision: Revision; signature: Signature }> => {
    const revision = await Revision.read(bytes.subarray(0, signature.end));
    // What was reported came from the newest form of the signature, which a later revision could have reworded.
    const signed = signaturesOf(revision).find((each) => summary(each) === summary(signature));
    if (!signed) throw new Error('The signature is not in the revision that it covers.');
    return { revision, signature: signed };
  };
  for (const [index, signature] of signatures.entries()) {
    const next = signatures[index + 1];
    const failure = `The PDF is damaged, so what was added after ${signature.label} cannot be judged.`;
    if (!next && isBlank(bytes.subarray(signature.end))) return;
    await exam.attempt(async () => {
      const later = next ? await read(next) : { revision: await Revision.read(bytes) };
      await judgeLaterChanges(exam, await read(signature), later, budget);
    }, failure);
  }
}

function summary({ range, format, claimedTime, label }: Signature): string {
  return JSON.stringify([range, format, claimedTime, label]);
}
