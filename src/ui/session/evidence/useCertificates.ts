import type { Certification } from '../../../documents/x509/certification.ts';
import { Certificates, type Held } from '../../../server/app/Certificates.ts';
import { Trust } from '../../../server/app/Trust.ts';
import type { Certificate, Identity } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';

export function useCertificates(me: Identity): Certificates {
  return new Certificates(useServer(), me);
}

export function useHeld(me: Identity): Held | undefined {
  return useCertified(me, me.key?.fingerprint, (certificates) => certificates.held());
}

/** The one that the user signs files with. */
export function useOwnCertificate(me: Identity): Certificate | undefined {
  return useCertified(me, undefined, (certificates) => certificates.own())?.[0];
}

export function useCertification(me: Identity, contact: Identity): Certification | undefined {
  const key = contact.key?.fingerprint ?? '';
  return useCertified(me, key, (certificates) => certificates.certificationOf(key));
}

/** Reads again whenever a certificate or list comes or goes, or the key is another. */
function useCertified<T>(
  me: Identity,
  key: string | undefined,
  read: (certificates: Certificates) => Promise<T>,
): T | undefined {
  const certificates = useCertificates(me);
  const trust = new Trust(useServer(), me);
  return useLive(
    `${me.id}/${key ?? ''}`,
    () => read(certificates),
    (change) => trust.changedBy(change),
  );
}
