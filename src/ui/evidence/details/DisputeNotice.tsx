import type { ReactNode } from 'react';
import type { Dispute } from '../../../rules/history.ts';
import type { Entry } from '../../../server/app/vocabulary.ts';
import { Fact, Facts } from '../../kit/controls/Facts.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { fullTime } from '../../kit/format/time.ts';
import { Name } from '../../people/names/Name.tsx';

const FATES: Record<Dispute['key'], string> = {
  replaced: 'has since replaced that key',
  revoked: 'has since revoked that key',
  rival: 'went on with a different line of keys',
};

const PARTS: Partial<Record<string, string>> = {
  edit: 'an edit of this message',
  withdraw: 'the withdrawal of this message',
};

/** The story of one disputed statement. */
export function DisputeNotice({ entry: { row, verified } }: { entry: Entry }): ReactNode {
  if (!verified?.dispute) return null;
  const { statement, dispute } = verified;
  const name = <Name user={statement.from} />;
  return (
    <Notice tone="caution">
      <h3>
        Disputed: {name} does not stand by {PARTS[statement.type] ?? 'this'}
      </h3>
      <p>
        The signature holds, and nothing was changed. But {name} {FATES[dispute.key]}, without vouching for
        this. They may have lost track of it, or someone else may have had the key. It stays here as evidence.
      </p>
      <Facts>
        <Fact term="Arrived here">{row?.arrived ? fullTime(row.arrived) : 'The time was not recorded'}</Fact>
        <Fact term="Disowned">
          {fullTime(dispute.since)} <span className="soft">by the signer’s clock</span>
        </Fact>
      </Facts>
    </Notice>
  );
}
