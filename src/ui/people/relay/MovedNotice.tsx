import type { ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useRelayChoice } from '../../session/relay/useRelayChoice.ts';

export function MovedNotice({ me }: { me: Identity }): ReactNode {
  const { moveHere } = useRelayChoice(me.id);
  const action = useAction();
  if (me.moved === undefined) return null;

  return (
    <div className="sidebar-notice stack tight">
      <Notice tone="caution" role="alert">
        <p>
          This user has moved to another device, and gets no new messages here. If that was not you, use this
          device again and revoke your key.
        </p>
        <button type="button" className="link" onClick={() => action.run(moveHere)}>
          Use this device again
        </button>
      </Notice>
      <Problem>{action.problem}</Problem>
    </div>
  );
}
