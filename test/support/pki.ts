import { X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';

export const KEYS = {
  rsa: ['-algorithm', 'RSA'],
  short: ['-algorithm', 'RSA', '-pkeyopt', 'rsa_keygen_bits:1024'],
  pssOnly: ['-algorithm', 'RSA-PSS'],
  p256: ['-algorithm', 'EC', '-pkeyopt', 'ec_paramgen_curve:P-256'],
  p521: ['-algorithm', 'EC', '-pkeyopt', 'ec_paramgen_curve:P-521'],
  k256: ['-algorithm', 'EC', '-pkeyopt', 'ec_paramgen_curve:secp256k1'],
  dsa: ['-paramfile', 'dsa.params'],
};

export const AUTHORITY = 'basicConstraints=critical,CA:true\nkeyUsage=keyCertSign,cRLSign';

/** Certificates and CMS files made by `openssl` in a scratch folder. */
export function opensslIn({ path, run }) {
  const openssl = (...args) => run('openssl', args);
  return {
    openssl,
    der: (name) => new Uint8Array(new X509Certificate(readFileSync(path(`${name}.crt`))).raw),
    /** Writes `name.key` and `name.crt`. With no issuer it is self-signed. */
    certify(name, { key = 'p256', issuer, extensions = 'keyUsage=digitalSignature', days = '30' } = {}) {
      if (key === 'dsa')
        openssl(
          'genpkey',
          '-genparam',
          '-algorithm',
          'DSA',
          '-pkeyopt',
          'dsa_paramgen_bits:1024',
          '-out',
          'dsa.params',
        );
      openssl('genpkey', ...KEYS[key], '-out', `${name}.key`);
      openssl('req', '-new', '-key', `${name}.key`, '-subj', `/CN=${name}`, '-out', 'next.csr');
      writeFileSync(path('extensions'), extensions);
      const signer = issuer
        ? ['-CA', `${issuer}.crt`, '-CAkey', `${issuer}.key`]
        : ['-signkey', `${name}.key`];
      openssl(
        'x509',
        '-req',
        '-in',
        'next.csr',
        ...signer,
        '-days',
        days,
        '-extfile',
        'extensions',
        '-out',
        `${name}.crt`,
      );
    },
    /** Signs `content`, as DER unless told otherwise. */
    sign(names, content, ...more) {
      writeFileSync(path('content'), content);
      const signers = [names].flat().flatMap((name) => ['-signer', `${name}.crt`, '-inkey', `${name}.key`]);
      const form = more.includes('-outform') ? [] : ['-binary', '-outform', 'DER'];
      return openssl('cms', '-sign', '-in', 'content', ...signers, ...form, ...more);
    },
  };
}
