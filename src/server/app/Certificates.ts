import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import { fromBase64, sameBytes, toBase64 } from '../../crypto/bytes.ts';
import { toPem } from '../../crypto/pem.ts';
import {
  changeCertificateStore,
  joined,
  knowledgeOf,
  readCertificateStore,
  without,
  type CertificateStore,
} from '../../documents/certificates/certificateStore.ts';
import { ownChain } from '../../documents/certificates/signatory.ts';
import type { TrustFile } from '../../documents/trustFile.ts';
import { Certificate } from '../../documents/x509/Certificate.ts';
import { certificationOf, type Certification } from '../../documents/x509/certification.ts';
import { Crl } from '../../documents/x509/Crl.ts';
import { makeRequest } from '../../documents/x509/issuing.ts';
import { validatePath } from '../../documents/x509/path.ts';
import { Pki } from '../../documents/x509/Pki.ts';
import { CountersignError } from '../../error.ts';
import type { Server } from '../Server.ts';

/** @internal */
export interface Ledger {
  certificate: Certificate;
  issued: Certificate[];
  crls: Crl[];
}

/** @internal */
export interface Held extends Pick<CertificateStore, 'openPgpKeys'> {
  anchors: Certificate[];
  /** Those that are not trusted themselves. */
  others: Certificate[];
  crls: Crl[];
  /** The certificate that the user signs with, and its issuers'. */
  own: Certificate[] | undefined;
  authority: Ledger | undefined;
}

/** @internal */
export type HeldItem = Certificate | Crl | Held['openPgpKeys'][number];

/** @internal */
export interface WitnessStanding {
  certificate: Certificate;
  state: 'trusted' | 'unconfirmed' | 'unfit';
  /** Why it is unfit. */
  reason?: string | undefined;
}

const NOT_ONLY_WITNESS = 'Its certificate is not limited to timestamps, so it cannot be trusted from here.';

/** @internal The certificates, revocation lists and OpenPGP keys that a user holds. */
export class Certificates {
  readonly #core: Core;
  readonly #user: Identity;

  constructor(server: Server, user: Identity) {
    this.#core = server[CORE];
    this.#user = user;
  }

  /** What no longer parses vouches for nothing, and is left out. */
  async held(): Promise<Held> {
    const { anchors, certificates, crls, openPgpKeys, authority } = await readCertificateStore(
      this.#core.store,
      this.#user.id,
    );
    const [root] = await readable(authority ? [authority.certificate] : [], readCertificate);
    return {
      anchors: await readable(anchors, readCertificate),
      others: await readable(
        certificates.filter((each) => !anchors.includes(each)),
        readCertificate,
      ),
      crls: await readable(crls, readCrl),
      openPgpKeys,
      own: await this.own(),
      authority: authority &&
        root && {
          certificate: root,
          issued: await readable(authority.issued, readCertificate),
          crls: await readable(authority.crls, readCrl),
        },
    };
  }

  /** The certificate that the user signs with, and its issuers'. */
  own(): Promise<Certificate[] | undefined> {
    return ownChain(this.#core, this.#user);
  }

  /** Which authority, if any, vouches for a key now. */
  async certificationOf(fingerprint: string): Promise<Certification | undefined> {
    const knowledge = await knowledgeOf(this.#core, this.#user);
    return certificationOf(await Pki.of({ ...knowledge, at: new Date() }), fingerprint);
  }

  /** Keeps all that a file holds, and trusts these of its certificates. */
  add({ certificates, crls, openPgpKeys }: TrustFile, trusted: readonly Certificate[]): Promise<void> {
    const stored = (all: readonly { der: Uint8Array }[]): string[] => all.map(({ der }) => toBase64(der));
    const more = {
      anchors: stored(trusted),
      certificates: stored(certificates),
      crls: stored(crls),
      openPgpKeys,
    };
    return changeCertificateStore(this.#core, this.#user.id, (held) => joined(held, more));
  }

  /** How the user stands to the witness with this certificate, in Base64. */
  async witness(stored: string): Promise<WitnessStanding> {
    const certificate = await readCertificate(fromBase64(stored));
    const knowledge = await knowledgeOf(this.#core, this.#user);
    const pki = await Pki.of({ ...knowledge, at: new Date() }, { certificates: [certificate.der] });
    const own = pki.certificates.find(({ der }) => sameBytes(der, certificate.der)) ?? certificate;
    const { trust, anchored, problems } = await validatePath(pki, own, 'timestamping');
    if (trust === 'trusted') return { certificate, state: 'trusted' };
    if (!anchored && certificate.onlyWitnesses) return { certificate, state: 'unconfirmed' };
    return { certificate, state: 'unfit', reason: anchored ? problems[0]?.message : NOT_ONLY_WITNESS };
  }

  /** The relay chose this certificate, and might have made it an authority's, which would vouch for any signer. */
  async trustWitness(certificate: Certificate): Promise<void> {
    if (!certificate.onlyWitnesses) throw new CountersignError('bad-certificate', NOT_ONLY_WITNESS);
    const anchors = [toBase64(certificate.der)];
    await changeCertificateStore(this.#core, this.#user.id, (held) => joined(held, { anchors }));
  }

  remove(item: HeldItem): Promise<void> {
    const stored = 'der' in item ? toBase64(item.der) : item.armoured;
    return changeCertificateStore(this.#core, this.#user.id, (held) => without(held, stored));
  }

  /** A request to certify the user's key under a name, as PEM. */
  async request(name: string): Promise<string> {
    const key = await this.#core.directory.signingKey(this.#user);
    return toPem('CERTIFICATE REQUEST', await makeRequest(key, name));
  }
}

const readCertificate = (der: Uint8Array): Promise<Certificate> => Certificate.read(der);
const readCrl = (der: Uint8Array): Crl => Crl.read(der);

async function readable<T>(
  stored: readonly string[],
  read: (der: Uint8Array) => T | Promise<T>,
): Promise<T[]> {
  const results = await Promise.allSettled(stored.map(async (each) => read(fromBase64(each))));
  return results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
}
