import type { ReactNode } from 'react';
import type { Identity } from '../../server/app/vocabulary.ts';
import { Notice, Problem } from '../kit/controls/Notice.tsx';
import { useAction } from '../kit/controls/useAction.ts';
import { sampleIds, useIsSample, useSampleUsers } from '../session/people/sampleUsers.ts';
import { useRemoval } from '../session/settings/useRemoval.ts';
import './sample.css';

export function SampleNotice({ me }: { me: Identity }): ReactNode {
  const action = useAction();
  const inside = useIsSample(me);
  const removeUsers = useRemoval(...useSampleUsers());
  const remove = (): Promise<void> => removeUsers().then(() => sampleIds.set(undefined));
  return (
    <div className="sidebar-notice sample" data-inside={inside}>
      <Notice tone="info">
        <p>
          {inside ? 'This is a sample.' : 'The sample is still here.'}{' '}
          <button type="button" className="link" onClick={() => action.run(remove)}>
            Remove the sample
          </button>
        </p>
      </Notice>
      <Problem>{action.problem}</Problem>
    </div>
  );
}
