import type { Element } from '@xmldom/xmldom';
import { quoted } from '../../messages/visible.ts';
import { Unsupported } from '../Examination.ts';
import type { Hash, Scheme } from '../schemes.ts';
import { DSIG, DSIG11, XMLENC } from './elements.ts';

const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
const MORE_2007 = 'http://www.w3.org/2007/05/xmldsig-more#';

const HASHES = new Map<string, Hash>([
  [`${DSIG}sha1`, 'SHA-1'],
  [`${XMLENC}sha256`, 'SHA-256'],
  [`${MORE}sha384`, 'SHA-384'],
  [`${XMLENC}sha512`, 'SHA-512'],
]);

const SCHEMES = new Map<string, Scheme>([
  [`${DSIG}rsa-sha1`, { kind: 'rsa', hash: 'SHA-1' }],
  [`${DSIG}dsa-sha1`, { kind: 'dsa', hash: 'SHA-1', raw: true }],
  [`${DSIG11}dsa-sha256`, { kind: 'dsa', hash: 'SHA-256', raw: true }],
  [`${MORE}ecdsa-sha1`, { kind: 'ecdsa', hash: 'SHA-1', raw: true }],
  ...([256, 384, 512] as const).flatMap((bits): [string, Scheme][] => [
    [`${MORE}rsa-sha${bits}`, { kind: 'rsa', hash: `SHA-${bits}` }],
    [`${MORE}ecdsa-sha${bits}`, { kind: 'ecdsa', hash: `SHA-${bits}`, raw: true }],
    [`${MORE_2007}sha${bits}-rsa-MGF1`, { kind: 'pss', hash: `SHA-${bits}`, saltLength: bits / 8 }],
  ]),
]);

export function algorithmOf(method: Element): string {
  return method.getAttribute('Algorithm') ?? '';
}

export function unsupported(what: string, method: Element): never {
  throw new Unsupported(`The ${what} ${quoted(algorithmOf(method))} is not supported.`);
}

export function hashOf(method: Element): Hash {
  return HASHES.get(algorithmOf(method)) ?? unsupported('digest', method);
}

export function schemeOf(method: Element): Scheme {
  return SCHEMES.get(algorithmOf(method)) ?? unsupported('signature algorithm', method);
}
