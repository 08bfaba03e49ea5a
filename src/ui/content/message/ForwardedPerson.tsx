import type { ReactNode } from 'react';
import type { Party } from '../../../messages/statement.ts';
import { nameKey } from '../../../messages/username.ts';
import { quoted } from '../../../messages/visible.ts';
import type { Forwarded } from '../../../rules/forward/Forwarded.ts';
import { CautionMark } from '../../kit/controls/CautionMark.tsx';
import type { KnownAs } from '../../session/people/useKnownAs.ts';

export interface ForwardProps {
  original: Forwarded;
  knownAs: KnownAs;
}

const STANDINGS = {
  you: 'You',
  confirmed: 'Confirmed contact',
  unconfirmed: 'Contact, not confirmed',
  trusted: 'Trusted key',
};

interface Props extends ForwardProps {
  party: Party;
  /** Anyone can write to a confirmed contact, so that must lend a message nothing. */
  addressed?: boolean;
}

/** Someone in a forward, by the name that the reader knows them by, and with how they are known. */
export function ForwardedPerson({ party, addressed, original, knownAs }: Props): ReactNode {
  const known = knownAs(original.signers.find(({ id }) => id === party.id) ?? party);
  const { name = party.name, lookalike, newKey } = known;
  const hasNamesake = [...original.signers, original.to].some(
    (other) => other.id !== party.id && nameKey(other.name) === nameKey(party.name),
  );
  const warnings = [
    lookalike &&
      known.as === 'stranger' &&
      'This name looks like that of someone you know, but it is not their key.',
    lookalike && known.as === 'unconfirmed' && 'This name looks like that of someone else you know.',
    lookalike &&
      known.as === 'untrusted' &&
      'This name looks like that of someone else here, but it is not their key.',
    name !== party.name && `Goes by ${quoted(party.name)} in this forward.`,
    newKey && 'Has a newer key here, which you have not seen before.',
  ].filter(Boolean);
  return (
    <>
      <bdi className="forward-name">{name}</bdi>{' '}
      {(lookalike || hasNamesake) && <code className="soft">{party.id.slice(0, 8)} </code>}
      {known.as === 'stranger' ? (
        <CautionMark>Not a contact</CautionMark>
      ) : known.as === 'untrusted' ? (
        !addressed && <CautionMark>Not confirmed</CautionMark>
      ) : (
        (!addressed || known.as === 'you') && (
          <span className="forward-known" data-as={known.as}>
            {STANDINGS[known.as]}
          </span>
        )
      )}
      {warnings.length > 0 && <span className="forward-warning"> {warnings.join(' ')}</span>}
    </>
  );
}

export function ForwardedRecipient(props: ForwardProps): ReactNode {
  const { from, to } = props.original;
  if (to.roster === undefined)
    return to.id === from.id ? 'themselves' : <ForwardedPerson addressed party={to} {...props} />;
  return (
    <>
      a group called <bdi className="forward-name">{to.name}</bdi>
    </>
  );
}
