import type { ReactNode } from 'react';
import { useCore } from '../app/core.ts';
import { requestPersistence } from '../app/requestPersistence.ts';
import { navigate } from '../app/route.ts';
import { Button } from '../controls/Button.tsx';
import { Problem } from '../controls/Notice.tsx';
import { useAction } from '../controls/useAction.ts';
import { switchUser } from '../users/currentUser.ts';

export function SampleButton(): ReactNode {
  const core = useCore();
  const action = useAction();

  function start(): void {
    action.run(async () =>
      (await import('./sample.ts')).createSample(core, (buyer, seller) => {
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
