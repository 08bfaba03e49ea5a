import { useId, useState, type ReactNode } from 'react';
import type { Outcome } from '../../server/app/vocabulary.ts';
import { Button } from '../kit/controls/Button.tsx';
import { Form } from '../kit/controls/Form.tsx';
import { Notice, Problem } from '../kit/controls/Notice.tsx';
import { useAction } from '../kit/controls/useAction.ts';

interface Props {
  title: string;
  description: string;
  button: string;
  run: () => Promise<Outcome>;
  children?: ReactNode;
}

/** One way to cheat, and whatever the Server answered. */
export function Attempt({ title, description, button, run, children }: Props): ReactNode {
  const titleId = useId();
  const action = useAction();
  const [outcome, setOutcome] = useState<Outcome>();

  function submit(): void {
    setOutcome(undefined);
    action.run(async () => setOutcome(await run()));
  }

  return (
    <Form className="card stack" aria-labelledby={titleId} onSubmit={submit}>
      <div>
        <h3 id={titleId}>{title}</h3>
        <p className="soft">{description}</p>
      </div>
      {children}
      <div className="actions">
        <Button type="submit">{button}</Button>
      </div>
      <Problem>{action.problem}</Problem>
      {outcome && (
        <Notice tone={outcome.accepted ? 'caution' : 'danger'} role="alert">
          {outcome.accepted ? (
            'The Server accepted it.'
          ) : (
            <p>
              <strong>Refused.</strong> {outcome.rejection.message}{' '}
              <code className="refusal-code">{outcome.rejection.code}</code>
            </p>
          )}
        </Notice>
      )}
    </Form>
  );
}
