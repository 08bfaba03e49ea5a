import type { Bytes } from '../crypto/bytes.ts';
import { checkMediaSize } from '../messages/limits.ts';
import { Examination, type CheckedDocument, type Given } from './Examination.ts';
import { isAge, kindOf, type Kind } from './kind.ts';

type Checker = (bytes: Bytes, exam: Examination) => Promise<void>;

const pkiFile = async (): Promise<Checker> => (await import('./x509/checkPkiFile.ts')).checkPkiFile;

const CHECKERS: Record<Kind, () => Promise<Checker>> = {
  cms: async () => (await import('./cms/checkCms.ts')).checkCms,
  smime: async () => (await import('./cms/checkSmime.ts')).checkSmime,
  pdf: async () => (await import('./pdf/checkPdf.ts')).checkPdf,
  openpgp: async () => (await import('./openpgp/checkOpenPgp.ts')).checkOpenPgp,
  xml: async () => (await import('./xml/checkXml.ts')).checkXml,
  certificate: pkiFile,
  crl: pkiFile,
  request: pkiFile,
};

const AGE =
  'This is a Countersign backup, or another file encrypted with age. To open a backup, choose “Restore a backup” on the first screen or under Settings. Do not hand one to anyone as proof: it holds private keys.';

/** A verdict on any file of up to 100 MB. One of no known kind is unsigned. */
export async function checkDocument(bytes: Bytes, given: Given): Promise<CheckedDocument> {
  checkMediaSize(Math.max(bytes.length, given.content?.length ?? 0));
  const kind = kindOf(bytes);
  const exam = new Examination(given);
  if (!kind && isAge(bytes)) exam.fault('unchecked', 'encrypted', AGE);
  const check = kind && (await CHECKERS[kind]());
  if (check) await exam.attempt(() => check(bytes, exam));
  // Otherwise any trusted file, passed off as a detached signature, would seem to vouch for this content.
  if (given.content && kind && kind !== 'cms' && kind !== 'openpgp')
    exam.fault(
      'unchecked',
      'not-detached',
      'This is not a detached signature, so it says nothing of the separate file.',
    );
  return exam.result(kind ?? 'file');
}
