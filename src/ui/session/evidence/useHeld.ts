import type { Identity } from '../../../core/stored/Directory.ts';
import { fromBase64 } from '../../../crypto/bytes.ts';
import {
  readCertificateStore,
  type CertificateStore,
} from '../../../documents/certificates/certificateStore.ts';
import { ownChain } from '../../../documents/certificates/signatory.ts';
import { Certificate } from '../../../documents/x509/Certificate.ts';
import { Crl } from '../../../documents/x509/Crl.ts';
import { useLive } from '../live/useLive.ts';
import { touchesCertificateStore } from './useKnowledge.ts';

export interface Ledger {
  certificate: Certificate;
  issued: Certificate[];
  crls: Crl[];
}

export interface Held extends Pick<CertificateStore, 'openPgpKeys'> {
  anchors: Certificate[];
  /** Those that are not trusted themselves. */
  others: Certificate[];
  crls: Crl[];
  /** The certificate that the user signs with, and its issuers'. */
  own: Certificate[] | undefined;
  authority: Ledger | undefined;
}

/** A user's trust store, parsed. What no longer parses vouches for nothing, and is left out. */
export function useHeld(me: Identity): Held | undefined {
  return useLive(
    `${me.id}/${me.key?.fingerprint ?? ''}`,
    async (core) => {
      const { anchors, certificates, crls, openPgpKeys, authority } = await readCertificateStore(
        core.store,
        me.id,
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
        own: await ownChain(core, me),
        authority: authority &&
          root && {
            certificate: root,
            issued: await readable(authority.issued, readCertificate),
            crls: await readable(authority.crls, readCrl),
          },
      };
    },
    touchesCertificateStore,
  );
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
