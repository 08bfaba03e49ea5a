import { generateKeyPairSync, X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';

export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
export const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
export const INCLUSIVE = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
export const ENVELOPED = `${DSIG}enveloped-signature`;

const KEYS = {
  rsa: ['rsa', { modulusLength: 2048 }],
  dsa: ['dsa', { modulusLength: 1024, divisorLength: 160 }],
  dsa2048: ['dsa', { modulusLength: 2048, divisorLength: 256 }],
  p256: ['ec', { namedCurve: 'P-256' }],
  p384: ['ec', { namedCurve: 'P-384' }],
  p521: ['ec', { namedCurve: 'P-521' }],
};

const step = (name, algorithm, prefixes) =>
  `<ds:${name} Algorithm="${algorithm}">` +
  (prefixes && algorithm.startsWith(EXCLUSIVE)
    ? `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="${prefixes}"/>`
    : '') +
  `</ds:${name}>`;

export function reference({
  uri = '',
  transforms = [ENVELOPED],
  prefixes = '',
  digest = 'http://www.w3.org/2001/04/xmlenc#sha256',
} = {}) {
  const steps = transforms.map((each) => step('Transform', each, prefixes)).join('');
  return `<ds:Reference URI="${uri}">${steps && `<ds:Transforms>${steps}</ds:Transforms>`}
    ${step('DigestMethod', digest)}<ds:DigestValue/></ds:Reference>`;
}

/** An empty signature, for xmlsec1 to fill in. */
export function template({
  method = `${MORE}rsa-sha256`,
  form = EXCLUSIVE,
  prefixes = '',
  references = reference(),
  keyInfo = '<ds:X509Data><ds:X509Certificate/></ds:X509Data>',
  objects = '',
} = {}) {
  return `<ds:Signature xmlns:ds="${DSIG}"><ds:SignedInfo>
    ${step('CanonicalizationMethod', form, prefixes)}${step('SignatureMethod', method)}
    ${references}</ds:SignedInfo><ds:SignatureValue/>${keyInfo && `<ds:KeyInfo>${keyInfo}</ds:KeyInfo>`}${objects}</ds:Signature>`;
}

export const invoice = (signature = template()) =>
  `<invoice><payee>Zoë</payee><total Id="total">100</total>${signature}</invoice>`;

/** Signs with xmlsec1 and self-signed certificates from openssl. It takes a `scratch()`. */
export function xmlSigner({ path, run }) {
  const made = new Map();

  function certificate(key = 'rsa') {
    if (!made.has(key)) {
      const { privateKey } = generateKeyPairSync(...KEYS[key]);
      writeFileSync(path(`${key}.key`), privateKey.export({ type: 'pkcs8', format: 'pem' }));
      const pem = run('openssl', [
        ...['req', '-x509', '-key', `${key}.key`, '-subj', `/CN=Signer ${key}`, '-days', '30'],
      ]);
      writeFileSync(path(`${key}.crt`), pem);
      made.set(key, new X509Certificate(pem));
    }
    return made.get(key);
  }

  /** Fills in the last template that is still empty. */
  function sign(xml = invoice(), { key = 'rsa', ids = ['total'] } = {}) {
    certificate(key);
    writeFileSync(path('template.xml'), xml);
    run('xmlsec1', [
      ...['--sign', '--privkey-pem', `${key}.key,${key}.crt`, '--output', 'signed.xml'],
      ...['--node-xpath', '(//*[local-name()="SignatureValue"][.=""])[last()]/..'],
      ...ids.flatMap((name) => ['--id-attr:Id', name]),
      'template.xml',
    ]);
    return readFileSync(path('signed.xml'));
  }

  return { sign, certificate };
}
