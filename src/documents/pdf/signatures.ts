import type { PdfDict } from '@libpdf/core';
import { concat, toBytes, toHex, type Bytes } from '../../crypto/bytes.ts';
import { quoted } from '../../messages/visible.ts';
import { Unsupported } from '../Examination.ts';
import { byteText } from '../rawBytes.ts';
import { isoTime } from './isoTime.ts';
import { inherited, type Revision, type TreeNode } from './Revision.ts';

const MAX_SIGNATURES = 32;

export const TIMESTAMP = 'ETSI.RFC3161';

export interface Signature {
  dict: PdfDict;
  /** The name of its field, quoted. */
  label: string;
  format: string;
  contents: Bytes;
  range: number[];
  /** The length of the revision that it says it covers. */
  end: number;
  claimedTime?: string;
}

export function isSignatureField(revision: Revision, node: TreeNode): boolean {
  return revision.name(inherited(node, 'FT')) === 'Sig';
}

/** Signatures and document timestamps, oldest first. */
export function signaturesOf(revision: Revision): Signature[] {
  const found = new Map<PdfDict, Signature>();
  for (const node of revision.fields) {
    const dict = isSignatureField(revision, node) ? revision.dict(inherited(node, 'V')) : undefined;
    if (!dict || found.has(dict)) continue;
    if (found.size === MAX_SIGNATURES)
      throw new Unsupported(`This PDF has more than ${MAX_SIGNATURES} signatures and timestamps.`);
    const [title, contents, time] = [inherited(node, 'T'), dict.get('Contents'), dict.get('M')]
      .map((value) => revision.resolve(value))
      .map((value) => (value?.type === 'string' ? value : undefined));
    const range = revision.list(dict.get('ByteRange')).map((value) => revision.number(value));
    found.set(dict, {
      dict,
      label: quoted(title?.asString() ?? ''),
      format: revision.name(dict.get('SubFilter')) ?? '',
      contents: toBytes(contents?.bytes ?? ''),
      range,
      end: (range[2] ?? 0) + (range[3] ?? 0) || 0,
      claimedTime: time && isoTime(time.asString()),
    });
  }
  return [...found.values()].sort((one, other) => one.end - other.end);
}

/** Whether the range runs from the first byte and leaves out this signature's own hex string, and nothing else. */
export function rangeFits(file: Bytes, { range, end, contents }: Signature): boolean {
  const [start, gapStart = 0, gapEnd = 0, rest = 0] = range;
  if (range.length !== 4 || !range.every(Number.isSafeInteger)) return false;
  if (start !== 0 || gapStart <= 0 || gapEnd <= gapStart || rest <= 0 || end > file.length) return false;
  const gap = byteText(file.subarray(gapStart, gapEnd));
  return gap.replace(/[ \r\n]/g, '').toLowerCase() === `<${toHex(contents)}>`;
}

export function signedBytes(file: Bytes, { range, end }: Signature): Bytes {
  return concat([file.subarray(0, range[1]), file.subarray(range[2], end)]);
}

/** Whether this is a certification that allows no later change, not even a signature. */
export function forbidsChanges(revision: Revision, { dict }: Signature): boolean {
  return revision.list(dict.get('Reference')).some((value) => {
    const reference = revision.dict(value);
    const level = revision.number(revision.dict(reference?.get('TransformParams'))?.get('P'));
    return revision.name(reference?.get('TransformMethod')) === 'DocMDP' && level === 1;
  });
}
