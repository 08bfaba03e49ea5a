import { fromBase64, toBytes, type Bytes } from '../../crypto/bytes.ts';
import { isDer } from '../../crypto/isDer.ts';
import { findBlocks } from '../../crypto/keyfile/armour.ts';
import { checkKeyFileSize } from '../../crypto/keyfile/size.ts';
import { savedText } from '../../crypto/savedText.ts';
import { CountersignError } from '../../error.ts';
import { readSignedData } from '../cms/structure.ts';
import { kindOfDer } from '../kind.ts';
import { Certificate } from './Certificate.ts';
import { Crl } from './Crl.ts';
import { Request } from './Request.ts';

export interface PkiFile {
  certificates: Certificate[];
  crls: Crl[];
  requests: Request[];
}

/** The values in a file that is DER, PEM with these labels, or bare Base64. */
export function derIn(bytes: Uint8Array, labels: RegExp): Bytes[] {
  if (isDer(bytes)) return [toBytes(bytes)];
  const text = savedText(bytes);
  if (/^\s*M[A-Za-z0-9+/=\s]*$/.test(text)) return [fromBase64(text)];
  return findBlocks(text).flatMap(({ label, content }) => (labels.test(label) ? [content()] : []));
}

/** Every certificate, revocation list and request in a file, also in a PKCS#7 bundle. There may be none. */
export async function readPkiFile(bytes: Uint8Array): Promise<PkiFile> {
  checkKeyFileSize(bytes.length);
  const file: PkiFile = { certificates: [], crls: [], requests: [] };
  try {
    for (const der of derIn(bytes, /CERTIFICATE|CRL|CMS|PKCS ?7/)) {
      const kind = kindOfDer(der);
      const bundle = kind === 'cms' ? readSignedData(der) : undefined;
      for (const each of bundle?.certificates ?? (kind === 'certificate' ? [der] : []))
        file.certificates.push(await Certificate.read(each));
      file.crls.push(...(bundle?.crls ?? (kind === 'crl' ? [der] : [])).map((each) => Crl.read(each)));
      if (kind === 'request') file.requests.push(Request.read(der));
    }
  } catch (cause) {
    throw new CountersignError(
      'bad-certificate',
      'A certificate, request or revocation list in this file is damaged or cut short.',
      { cause },
    );
  }
  return file;
}
