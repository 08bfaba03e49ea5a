import { bytesOf } from '../documents/bytesOf.ts';
import { checkDocument } from '../documents/checkDocument.ts';
import type { CheckedDocument } from '../documents/Examination.ts';
import { isAge, isZip, kindOf } from '../documents/kind.ts';
import { CountersignError } from '../error.ts';
import { AmbiguousZip } from './archive/AmbiguousZip.ts';
import { checkProof, type CheckedProof, type CheckOptions } from './checkProof.ts';
import { openZip } from './zip.ts';

export type Checked = CheckedProof | CheckedDocument;

/** A proof or a signed document, whichever the content shows it to be. */
export async function checkFile(file: Blob, options: CheckOptions): Promise<Checked> {
  if (file.size === 0) throw new CountersignError('unreadable-file', 'This file is empty.');
  const head = await bytesOf(file.slice(0, 1_000_000));
  if (isZip(head)) return checkProof(await openZip(file), options);
  // Its start says all that can be said, and a backup may be far larger than a document.
  if (isAge(head)) return checkDocument(head, options.given);
  // A ZIP is read from its end, so stray bytes may stand before it.
  const bundle = kindOf(head) ? undefined : await openZip(file).catch(unlessAmbiguous);
  return bundle ? checkProof(bundle, options) : checkDocument(await bytesOf(file), options.given);
}

/** A proof that is refused must not be called an unsigned file. */
function unlessAmbiguous(error: unknown): undefined {
  if (error instanceof AmbiguousZip) throw error;
  return undefined;
}
