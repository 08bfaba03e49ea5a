import type { Bytes } from '../../crypto/bytes.ts';
import { savedText } from '../../crypto/savedText.ts';
import type { Examination } from '../Examination.ts';
import { noteUnsigned } from './coverage.ts';
import { decode } from './decode.ts';
import { DSIG, XMLENC } from './elements.ts';
import { reporting } from './faults.ts';
import { limit } from './limits.ts';
import { parse } from './parse.ts';
import { checkSignature, type Held } from './signature.ts';
import { Source } from './Source.ts';

/** Checks every XML signature in a file, using nothing outside it but the certificates that were given. */
export async function checkXml(bytes: Bytes, exam: Examination): Promise<void> {
  if (!worthParsing(savedText(bytes))) return;
  await reporting(exam, async () => {
    limit('bytes', bytes.length);
    const source = new Source(parse(decode(bytes)));
    const signatures = source.all('Signature', DSIG);
    limit('signatures', signatures.length);
    if (source.all('EncryptedData', XMLENC).length > 0) {
      if (signatures.length > 0)
        exam.note('encrypted', 'Part of this file is encrypted, and was not opened.');
      else exam.fault('unchecked', 'encrypted', 'This XML file is encrypted, so it cannot be checked.');
    }
    const signed: Held[] = [];
    for (const signature of signatures)
      await reporting(exam, async () => {
        signed.push(...(await checkSignature(signature, source, exam)));
      });
    addParts(signed, exam);
    if (signed.length > 0) noteUnsigned(source.document, signed, exam);
  });
}

/** HTML and other loose markup is unsigned, however badly it would parse. */
function worthParsing(text: string): boolean {
  return (
    (text.includes(DSIG) && /[</:]Signature[\s/>]/.test(text)) ||
    (text.includes(XMLENC) && /[</:]EncryptedData[\s/>]/.test(text))
  );
}

/** Several signers of the same content give one part. */
function addParts(signed: Held[], exam: Examination): void {
  const distinct = new Map(signed.map((each) => [`${each.digest} ${each.words}`, each]));
  for (const { words, decoded, bytes } of distinct.values())
    exam.addPart({ label: `Signed content: ${words}`, ...(!decoded && { extension: 'xml' }), bytes });
}
