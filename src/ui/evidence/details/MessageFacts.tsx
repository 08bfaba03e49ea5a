import type { ReactNode } from 'react';
import { mediaOf } from '../../../messages/body.ts';
import { visible } from '../../../messages/visible.ts';
import type { Verified } from '../../../server/app/vocabulary.ts';
import { Fact, Facts } from '../../kit/controls/Facts.tsx';
import { counted } from '../../kit/format/counted.ts';
import { fullTime } from '../../kit/format/time.ts';
import { Fingerprint } from '../../people/names/Fingerprint.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useCurrentUser } from '../../session/people/currentUser.ts';
import { useUsers } from '../../session/people/users.ts';
import { WitnessFact } from './WitnessFact.tsx';

export function MessageFacts({ verified, edited }: { verified: Verified; edited: boolean }): ReactNode {
  const { id, statement, content, dispute } = verified;
  const me = useCurrentUser(useUsers().local);
  const media = mediaOf(content);
  const status = useUsers()
    .all.find((user) => user.id === statement.from.id)
    ?.keyring?.status(statement.key);
  return (
    <Facts>
      <Fact term="Signer">
        <Name user={statement.from} />
      </Fact>
      <Fact term="Fingerprint">
        <Fingerprint value={statement.key} />
        {status !== 'current' && (
          <p className="soft">
            This key has since been {status}.{!dispute && ' Its owner stands by this message.'}
          </p>
        )}
      </Fact>
      <Fact term={statement.to.roster === undefined ? 'Receiver' : 'Group'}>
        {statement.to.roster === undefined ? <Name user={statement.to} /> : <bdi>{statement.to.name}</bdi>}
      </Fact>
      <Fact term="Time">
        {fullTime(statement.time)} <span className="soft">by the sender’s clock</span>
      </Fact>
      {me && <WitnessFact me={me} verified={verified} edited={edited} />}
      {media && (
        <Fact term="File">
          {media.name && <bdi>{visible(media.name)}, </bdi>}
          {media.type}, {counted(media.size, 'byte')}
        </Fact>
      )}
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
