import { CertificationRequestInfo } from '@peculiar/asn1-csr';
import type { Bytes } from '../../crypto/bytes.ts';
import { decode, encode } from '../asn1.ts';
import { shortName } from './names.ts';
import { Signed } from './Signed.ts';

/** A PKCS#10 request for a certificate. The extensions that it asks for are ignored. */
export class Request extends Signed {
  readonly fields: CertificationRequestInfo;
  readonly name: string;
  readonly spki: Bytes;

  static read(der: Uint8Array): Request {
    return new Request(der);
  }

  private constructor(der: Uint8Array) {
    super(der);
    this.fields = decode(this.signedBytes, CertificationRequestInfo);
    this.name = shortName(this.fields.subject);
    this.spki = encode(this.fields.subjectPKInfo);
  }
}
