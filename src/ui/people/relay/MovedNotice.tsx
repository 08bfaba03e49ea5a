import type { ReactNode } from 'react';
import type { Identity } from '../../../core/stored/Directory.ts';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useCore } from '../../session/live/core.ts';

export function MovedNotice({ me }: { me: Identity }): ReactNode {
  const core = useCore();
  const action = useAction();
  if (me.moved === undefined) return null;
  const moveBack = async (): Promise<void> =>
    (await import('../../../sync/ownCard.ts')).moveHere(core, me.id);
  return (
    <div className="sidebar-notice stack tight">
      <Notice tone="caution" role="alert">
        <p>
          This user has moved to another device, and gets no new messages here. If that was not you, use this
          device again and revoke your key.
        </p>
        <button type="button" className="link" onClick={() => action.run(moveBack)}>
          Use this device again
        </button>
      </Notice>
      <Problem>{action.problem}</Problem>
    </div>
  );
}
