import { hasFinding, type Integrity, type Verdict } from './verdict.ts';

const FAILURES: Record<Exclude<Integrity, 'intact'>, string> = {
  modified: 'Changed after it was signed',
  incomplete: 'Incomplete: something was taken out',
  unchecked: 'Could not be checked',
};

const REASONS = new Map([
  ['unsigned', 'Not signed'],
  ['encrypted', 'Encrypted, so it cannot be checked'],
  ['content-needed', 'A signature, without the file that it signs'],
  ['key-needed', 'Signed with a key that you do not have'],
]);

const CAVEATS = new Map([
  ['forked', 'someone signed two histories'],
  ['answer-unknown', 'it does not show someone’s first answer'],
  ['answered-twice', 'someone answered twice'],
]);

/** These vouch for keys, and must not read as signed documents. */
const PAPERS = new Map([
  ['certificate', 'A certificate'],
  ['crl', 'A revocation list'],
  ['request', 'A request for a certificate'],
]);

/** A verdict in one line of plain words. */
export function headline(verdict: Verdict): string {
  const { kind, integrity, trust, findings } = verdict;
  if (integrity === 'intact' && hasFinding(verdict, 'key-retired'))
    return 'Intact, but disputed: a signer has disowned some of it';
  if (trust === 'rejected') return 'Signed with a key that must not be trusted';
  const reason = integrity === 'unchecked' && findings.map(({ code }) => REASONS.get(code)).find(Boolean);
  if (reason) return reason;
  if (integrity !== 'intact') return FAILURES[integrity];
  const paper = PAPERS.get(kind);
  if (paper)
    return kind === 'request'
      ? paper
      : `${paper}, from an authority that you ${trust === 'trusted' ? 'trust' : 'have not confirmed'}`;
  if (hasFinding(verdict, 'partly-signed'))
    return `Only partly signed, by ${trust === 'trusted' ? 'keys that you trust' : 'someone you have not confirmed'}`;
  const caveat = findings.map(({ code }) => CAVEATS.get(code)).find(Boolean);
  if (caveat)
    return `Intact, but ${caveat}${trust === 'trusted' ? '' : ', and you have not confirmed who signed'}`;
  return trust === 'trusted'
    ? 'Intact, and signed by keys that you trust'
    : 'Intact, but you have not confirmed who signed';
}
