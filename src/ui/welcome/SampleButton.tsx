import type { ReactNode } from 'react';
import { requestPersistence } from '../kit/browser/requestPersistence.ts';
import { Button } from '../kit/controls/Button.tsx';
import { Problem } from '../kit/controls/Notice.tsx';
import { useAction } from '../kit/controls/useAction.ts';
import { useCore } from '../session/live/core.ts';
import { switchUser } from '../session/people/currentUser.ts';
import { navigate } from '../session/tab/route.ts';

export function SampleButton(): ReactNode {
  const core = useCore();
  const action = useAction();

  function start(): void {
    action.run(async () =>
      (await import('../session/settings/sample.ts')).createSample(core, (buyer, seller) => {
        requestPersistence();
        switchUser(buyer.id);
        navigate({ view: 'chat', peer: seller.id });
      }),
    );
  }

  return (
    <div className="stack tight">
      <Button aria-disabled={action.busy} onClick={start}>
        {action.busy ? 'Making two key pairs…' : 'Try a sample conversation'}
      </Button>
      <Problem>{action.problem}</Problem>
    </div>
  );
}
