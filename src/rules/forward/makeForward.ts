import { CountersignError, expected } from '../../error.ts';
import { claimsForward, MAX_BODY_LENGTH, mediaOf, parseBody, type Media } from '../../messages/body.ts';
import { toCanonical } from '../../messages/canonical.ts';
import type { Keyring } from '../../messages/Keyring.ts';
import { isLongerThan, MAX_TEXT_CHARACTERS } from '../../messages/limits.ts';
import { notAllowed } from '../rights.ts';
import { toThread } from '../thread.ts';
import { historyOf, open, type Opened } from './carried.ts';
import { openForward } from './checkForward.ts';
import { FORWARD_VERSION, type Carried, type Forward } from './format.ts';
import type { Forwarded } from './Forwarded.ts';
import { forwardText } from './forwardText.ts';
import { historiesFor } from './keyrings.ts';

export interface MadeForward {
  type: 'text' | 'file';
  /** The body, without its salt. */
  fields: { text: string; media?: Media; forward: Forward };
  /** What a receiver finds in it. */
  original: Forwarded;
}

/**
 * Takes a message, then any of its edits, withdrawal and answers, and keyrings that include their signers'.
 * Of a forward that checks out, the original is passed on. Throws unless the result checks out too.
 */
export async function makeForward(
  envelopes: readonly Carried[],
  keyrings: readonly Keyring[],
): Promise<MadeForward> {
  const given = await Promise.all(envelopes.map(open));
  const [first, ...annotations] = given;
  if (!first) throw notAllowed('There is no message to forward.');
  const { content, versions } = await toThread(historyOf(given), first, annotations);
  const inner = claimsForward(content) && (await openForward(content, keyrings).catch(expected));
  if (inner && !(inner instanceof Error)) return makeForward(carriedIn(inner.statements), inner.keyrings);

  const edits = versions.flatMap((version) => annotations.filter((each) => each === version));
  const ordered = [...edits, ...annotations.filter((each) => !edits.includes(each))];
  const histories = keyrings.flatMap((keyring) => {
    const keys = given.flatMap(({ statement: { from, key } }) => (from.id === keyring.user ? key : []));
    return keys.length > 0 ? historiesFor(keyring, keys) : [];
  });
  const forward: Forward = { v: FORWARD_VERSION, statements: carriedIn([first, ...ordered]), histories };
  const media = mediaOf(first.content);
  const type = media ? 'file' : 'text';
  const fields = { text: forwardText(first, ordered), ...(media && { media }), forward };
  const body = toCanonical({ ...fields, salt: '0'.repeat(32) });
  if (body.length > MAX_BODY_LENGTH || isLongerThan(fields.text, MAX_TEXT_CHARACTERS)) {
    const message = 'With its versions and signatures, this is too long to forward. Export a proof instead.';
    throw new CountersignError('too-large', message);
  }
  return { type, fields, original: (await openForward(parseBody(type, body), keyrings)).original };
}

function carriedIn(statements: readonly Opened[]): Carried[] {
  return statements.map(({ carried }) => carried);
}
