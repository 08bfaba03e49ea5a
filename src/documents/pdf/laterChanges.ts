import { quoted } from '../../messages/visible.ts';
import type { Examination } from '../Examination.ts';
import { Comparison, type Budget, type Zone } from './Comparison.ts';
import { definitions, rebuilt } from './rebuilt.ts';
import type { Revision } from './Revision.ts';
import { forbidsChanges, signaturesOf, TIMESTAMP, type Signature } from './signatures.ts';
import { Signing } from './Signing.ts';

const CHANGES: Record<Exclude<Zone, 'other'>, string> = {
  content: 'The content of a page was changed',
  pages: 'Pages were added, removed or changed',
  annotations: 'An annotation on a page was added, removed or changed',
  fields: 'A form field was changed',
};

/** Judges what was added between a signed revision and the next one, or the whole file if there is no next. */
export async function judgeLaterChanges(
  exam: Examination,
  { revision: old, signature }: { revision: Revision; signature: Signature },
  { revision: next, signature: closing }: { revision: Revision; signature?: Signature },
  budget: Budget,
): Promise<void> {
  const after = `after ${signature.label} was signed`;
  const unclassified = (message: string): void => exam.fault('unchecked', 'unclassified-change', message);
  const signing = new Signing(next, closing);
  const { differences } = new Comparison(old, next, signing, budget);
  for (const [zone, key] of differences) {
    if (zone !== 'other') exam.fault('modified', 'changed-later', `${CHANGES[zone]} ${after}.`);
    else
      unclassified(`The PDF's ${quoted(key)} entry was changed ${after}. The effect of that is not known.`);
  }
  if (differences.size > 0) return;

  const other = await rebuilt(next, old.bytes.length);
  if (!other) return unclassified(`Bytes that are not a PDF revision were added ${after}.`);
  const otherSigning = new Signing(
    other,
    signaturesOf(other).find(({ end }) => end === closing?.end),
  );
  if (new Comparison(old, other, otherSigning, budget).differences.size > 0)
    return unclassified(`Objects were added ${after} that some PDF readers would show and others ignore.`);

  if (!closing) {
    if (writesValidationData(old, next))
      exam.note('added-later', `Validation data was added ${after}. It does not change the pages.`);
    else unclassified(`Something that is neither a signature nor validation data was added ${after}.`);
    return;
  }
  if (closing.format !== TIMESTAMP && forbidsChanges(old, signature))
    exam.note(
      'no-changes-allowed',
      `${signature.label} allows no later signature, but ${closing.label} was added.`,
    );
  for (const { page, share } of signing.appearances()) {
    const drawn = `The later signature ${closing.label} is drawn on page ${page}`;
    if (share > 0.5) unclassified(`${drawn}, over more than half of it.`);
    else exam.note('drawn-later', `${drawn}. It could hide part of what was signed before.`);
  }
}

/** Programs rewrite the store even when they have nothing new for it. */
function writesValidationData(old: Revision, next: Revision): boolean {
  const store = next.catalog?.get('DSS');
  if (!next.dict(store)) return false;
  const holder = store?.type === 'ref' ? store : next.trailer.getRef('Root');
  const written = definitions(next.bytes, old.bytes.length);
  return (
    validationItems(next) > validationItems(old) || (holder !== undefined && written.has(holder.objectNumber))
  );
}

function validationItems(revision: Revision): number {
  const store = revision.dict(revision.catalog?.get('DSS'));
  return ['Certs', 'CRLs', 'OCSPs'].reduce((sum, key) => sum + revision.list(store?.get(key)).length, 0);
}
