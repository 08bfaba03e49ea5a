import type { Element } from '@xmldom/xmldom';
import { sameBytes, toHex, toText } from '../../crypto/bytes.ts';
import { digest, noteWeakness, verifies } from '../algorithms.ts';
import { Unsupported, type Examination } from '../Examination.ts';
import type { Hash } from '../schemes.ts';
import { canonical, formOf } from './canonical.ts';
import { base64In, children, Damaged, isNamed, only, subtree, XADES } from './elements.ts';
import { reporting } from './faults.ts';
import { limit } from './limits.ts';
import { hashOf, schemeOf, unsupported } from './methods.ts';
import { parse } from './parse.ts';
import { select, type Selection } from './reference.ts';
import { signingKey } from './signingKey.ts';
import type { Source } from './Source.ts';

export type Held = Selection & { hash: Hash; digest: string };

/** What the signature covers, or nothing if it does not hold. */
export async function checkSignature(signature: Element, source: Source, exam: Examination): Promise<Held[]> {
  const written = only(signature, 'SignedInfo');
  const method = only(written, 'CanonicalizationMethod');
  const bytes = canonical(written, formOf(method) ?? unsupported('canonicalisation', method), source.budget);
  // Read back from the signed bytes, so that nothing the canonical form omits can steer the check.
  const signedInfo = only(parse(toText(bytes)), 'SignedInfo');
  const scheme = schemeOf(only(signedInfo, 'SignatureMethod'));
  const value = base64In(only(signature, 'SignatureValue'));
  const key = await signingKey(
    signature,
    (spki) => verifies(scheme, spki, bytes, value),
    source.budget,
    exam,
  );
  if (!key) return [];

  const references = children(signedInfo, 'Reference');
  if (references.length === 0) throw new Damaged('A signature refers to no content.');
  limit('references in one signature', references.length);
  const held: Held[] = [];
  for (const reference of references)
    await reporting(exam, async () => {
      const selection = await checkReference(reference, signature, source, exam);
      if (selection) held.push(selection);
    });
  if (held.length < references.length) return [];

  noteWeakness(exam, [scheme.hash, ...held.map(({ hash }) => hash)], key.spki);
  const covers = new Intl.ListFormat('en-GB').format(new Set(held.map(({ words }) => words)));
  const claimedTime = signingTime(held, signature);
  exam.addSigner({ ...(await key.judge()), covers, ...(claimedTime && { claimedTime }) });
  return held;
}

async function checkReference(
  reference: Element,
  signature: Element,
  source: Source,
  exam: Examination,
): Promise<Held | undefined> {
  const hash = hashOf(only(reference, 'DigestMethod'));
  const expected = base64In(only(reference, 'DigestValue'));
  const selection = select(reference, signature, source);
  if (!sameBytes(await digest(hash, selection.bytes), expected)) {
    exam.fault('modified', 'changed', `Something in ${selection.words} was changed after it was signed.`);
    return undefined;
  }
  // The content that a manifest lists could have changed while the manifest itself holds.
  if (isNamed(selection.root, 'Manifest') || children(selection.root, 'Manifest').length > 0)
    throw new Unsupported('A signature lists its content in a manifest, which is not supported.');
  return { ...selection, hash, digest: toHex(expected) };
}

/** The XAdES signing time, from properties that this signature both holds and signs. */
function signingTime(held: Held[], signature: Element): string | undefined {
  const properties = held.find(
    ({ root }) => isNamed(root, 'SignedProperties', XADES) && signature.contains(root),
  );
  const element = properties && subtree(properties.root).find((node) => isNamed(node, 'SigningTime', XADES));
  const text = element?.textContent?.trim() ?? '';
  // Without a zone, the time would depend on where it is read.
  const time = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/.test(text) ? Date.parse(text) : NaN;
  return Number.isNaN(time) ? undefined : new Date(time).toISOString();
}
