import type { Bytes } from '../../crypto/bytes.ts';
import type { Der } from '../../crypto/keyfile/Der.ts';
import { parseDer } from '../asn1.ts';
import { Unsupported } from '../Examination.ts';

export const DATA = '1.2.840.113549.1.7.1';
export const SIGNED_DATA = '1.2.840.113549.1.7.2';
export const TST_INFO = '1.2.840.113549.1.9.16.1.4';

export const ATTRIBUTES = {
  contentType: '1.2.840.113549.1.9.3',
  messageDigest: '1.2.840.113549.1.9.4',
  signingTime: '1.2.840.113549.1.9.5',
  countersignature: '1.2.840.113549.1.9.6',
  signingCertificate: '1.2.840.113549.1.9.16.2.12',
  signingCertificateV2: '1.2.840.113549.1.9.16.2.47',
  timestamp: '1.2.840.113549.1.9.16.2.14',
};

const MAX_SIGNERS = 50;

/** The fields of a SignedData (RFC 5652, 5.1), each with the bytes that it came in. */
export interface SignedData {
  version: Bytes;
  digestAlgorithms: Bytes[];
  contentType: string;
  content: Bytes | undefined;
  certificates: Bytes[];
  crls: Bytes[];
  signerInfos: Bytes[];
}

export function readSignedData(der: Uint8Array): SignedData {
  const info = parseDer(der);
  if (info.at(0).oid() !== SIGNED_DATA) throw new Error('Expected signed data');
  const data = info.at(1, 0);
  if (!/^2 17 16( \[0\])?( \[1\])? 17$/.test(data.shape))
    throw new Error('Expected the fields of signed data');
  const members = (field?: Der): Bytes[] => field?.children.map(({ encoded }) => encoded) ?? [];
  const field = (wanted: string): Der | undefined => data.children.findLast(({ tag }) => tag === wanted);
  const signerInfos = members(field('17'));
  if (signerInfos.length > MAX_SIGNERS)
    throw new Unsupported(`A file may have at most ${MAX_SIGNERS} signers.`);
  return {
    version: data.at(0).encoded,
    digestAlgorithms: members(data.at(1)),
    contentType: data.at(2, 0).oid(),
    content: data.at(2).children[1]?.at(0).bytes(),
    certificates: members(field('[0]')),
    crls: members(field('[1]')),
    signerInfos,
  };
}
