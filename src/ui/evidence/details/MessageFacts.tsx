import type { ReactNode } from 'react';
import { mediaOf } from '../../../messages/body.ts';
import { visible } from '../../../messages/visible.ts';
import type { Verified } from '../../../server/app/vocabulary.ts';
import { Fact, Facts } from '../../kit/controls/Facts.tsx';
import { counted } from '../../kit/format/counted.ts';
import { fullTime } from '../../kit/format/time.ts';
import { Name } from '../../people/names/Name.tsx';
import { useViewer } from '../../people/names/useViewer.ts';
import { SignerStanding } from './SignerStanding.tsx';
import { WitnessFact } from './WitnessFact.tsx';

export function MessageFacts({ verified, edited }: { verified: Verified; edited: boolean }): ReactNode {
  const { statement, content } = verified;
  const me = useViewer();
  const media = mediaOf(content);
  return (
    <Facts>
      <Fact term="Signer">
        <Name user={statement.from} show="both" />
        {me && me.id !== statement.from.id && <SignerStanding me={me} signer={statement.from.id} />}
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
    </Facts>
  );
}
