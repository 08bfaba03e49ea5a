import { sameBytes, type Bytes } from '../../crypto/bytes.ts';
import { parseDer } from '../asn1.ts';
import { Unsupported, type Examination } from '../Examination.ts';
import { noteStray } from '../stray.ts';
import { derIn } from '../x509/pkiFiles.ts';
import { checkSignedData } from './signedData.ts';
import { readSignedData, SIGNED_DATA, TST_INFO, type SignedData } from './structure.ts';
import { signedForm } from './textForm.ts';

/** Enveloped, signed and enveloped, encrypted, and authenticated enveloped data. */
const ENCRYPTED = [
  '1.2.840.113549.1.7.3',
  '1.2.840.113549.1.7.4',
  '1.2.840.113549.1.7.6',
  '1.2.840.113549.1.9.16.1.23',
];

/** From DER, PEM or bare Base64. */
export function cmsIn(bytes: Bytes): Bytes {
  const [der = bytes, second] = derIn(bytes, /CMS|PKCS ?7|SIGNED/);
  if (second) throw new Unsupported('This file holds several signed blocks. Save each as a file of its own.');
  return der;
}

export async function checkCms(bytes: Bytes, exam: Examination): Promise<void> {
  const data = signedDataIn(cmsIn(bytes), exam);
  if (!data) return;
  if (data.contentType === TST_INFO)
    throw new Unsupported('This is a timestamp, which is checked only within a signature or a PDF.');
  noteStray(bytes, exam);
  const separate = exam.given.content;
  const content = data.content ?? (separate && (await signedForm(data, separate, exam.given)));
  if (!content)
    return exam.fault(
      'unchecked',
      'content-needed',
      'This signature is kept apart from the file that it signs. Supply that file.',
    );
  if (data.content && separate && !sameBytes(data.content, separate))
    exam.fault(
      'modified',
      'changed',
      'This signature holds content of its own, which is not the file given with it.',
    );
  if (!data.content && content !== separate)
    exam.note('line-ends', 'The file was signed as text, so its line ends are not covered.');
  const covers = data.content ? 'The content inside this file' : 'The separate file';
  if ((await checkSignedData(data, exam, { content, signer: { covers } })) && data.content)
    exam.addPart({ label: 'Signed content', bytes: content });
}

/** Gives nothing, and says why, if there is no signature to check. */
export function signedDataIn(der: Bytes, exam: Examination): SignedData | undefined {
  const type = parseDer(der).at(0).oid();
  if (ENCRYPTED.includes(type))
    exam.fault(
      'unchecked',
      'encrypted',
      'This file is encrypted. Any signature in it can be checked only once it is decrypted.',
    );
  const data = type === SIGNED_DATA ? readSignedData(der) : undefined;
  if (data?.signerInfos.length !== 0) return data;
  const held = `Certificates in it: ${data.certificates.length}. Revocation lists: ${data.crls.length}.`;
  exam.fault('unchecked', 'unsigned', `This file is not signed. ${held}`);
  return undefined;
}
