import * as x509 from '@peculiar/asn1-x509';
import { toHex } from '../../crypto/bytes.ts';
import type { Der } from '../../crypto/keyfile/Der.ts';
import { decode, parseDer } from '../asn1.ts';
import { dateOf } from './Certificate.ts';
import { nameId, shortName } from './names.ts';
import { Signed } from './Signed.ts';

/** A certificate revocation list. */
export class Crl extends Signed {
  readonly issuerName: string;
  readonly issuerId: string;
  readonly thisUpdate: Date;
  readonly nextUpdate: Date | undefined;
  /** By serial number. */
  readonly revoked = new Map<string, Date>();
  /** A critical extension may narrow a list, which then says nothing of a certificate that it leaves out. */
  readonly complete: boolean;

  static read(der: Uint8Array): Crl {
    return new Crl(der);
  }

  private constructor(der: Uint8Array) {
    super(der);
    // The library's schema for the whole list loses its entries if `nextUpdate` is absent.
    const fields = parseDer(this.signedBytes);
    if (!/^(2 )?16 16 2[34]( 2[34])?( 16)?( \[0\])?$/.test(fields.shape))
      throw new Error('Expected a revocation list');
    const [, issuer, entries] = fields.children.filter(({ tag }) => tag === '16');
    const [thisUpdate, nextUpdate] = fields.children
      .filter(({ tag }) => tag === '23' || tag === '24')
      .map(timeIn);
    if (!issuer || !thisUpdate) throw new Error('Expected an issuer and a time');
    const name = decode(issuer.encoded, x509.Name);
    const extensions = fields.children.find(({ tag }) => tag === '[0]')?.at(0);
    this.issuerName = shortName(name);
    this.issuerId = nameId(name);
    this.thisUpdate = thisUpdate;
    this.nextUpdate = nextUpdate;
    this.complete =
      !extensions || !decode(extensions.encoded, x509.Extensions).some(({ critical }) => critical);
    for (const entry of entries?.children ?? [])
      this.revoked.set(toHex(entry.at(0).bytes()), timeIn(entry.at(1)));
  }
}

const timeIn = ({ encoded }: Der): Date => dateOf(decode(encoded, x509.Time));
