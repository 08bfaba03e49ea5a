import type { ReactNode } from 'react';
import type { Verified } from '../../../server/app/vocabulary.ts';
import { Fact, Facts } from '../../kit/controls/Facts.tsx';
import { Fingerprint } from '../../people/names/Fingerprint.tsx';
import { useUsers } from '../../session/people/users.ts';

/** Which key signed a message, and where in its chain. */
export function KeyFacts({ verified: { id, statement, dispute } }: { verified: Verified }): ReactNode {
  const status = useUsers()
    .all.find((user) => user.id === statement.from.id)
    ?.keyring?.status(statement.key);
  return (
    <Facts>
      <Fact term="Fingerprint">
        <Fingerprint value={statement.key} />
        {status !== 'current' && (
          <p className="soft">
            This key has since been {status}.{!dispute && ' Its owner stands by this message.'}
          </p>
        )}
      </Fact>
      <Fact term="Place in the chain">
        Number {statement.seq} from this signer in this chat
        {statement.prev && (
          <>
            , after <code>{statement.prev.slice(0, 12)}</code>
          </>
        )}
        . Its own id begins <code>{id.slice(0, 12)}</code>.
        <p className="soft">
          A chain exposes a message that was removed or moved. It cannot show that nothing came later.
        </p>
      </Fact>
    </Facts>
  );
}
