import type { ReactNode } from 'react';
import { Button } from '../kit/controls/Button.tsx';
import { Problem } from '../kit/controls/Notice.tsx';
import { useAction } from '../kit/controls/useAction.ts';
import { useSample } from '../session/people/useSample.ts';

export function SampleButton(): ReactNode {
  const createSample = useSample();
  const action = useAction();

  return (
    <div className="stack tight">
      <Button aria-disabled={action.busy} onClick={() => action.run(createSample)}>
        {action.busy ? 'Making two key pairs…' : 'Try a sample conversation'}
      </Button>
      <Problem>{action.problem}</Problem>
    </div>
  );
}
