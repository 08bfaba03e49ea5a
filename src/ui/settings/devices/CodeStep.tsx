import { useState, type ReactNode } from 'react';
import type { Party } from '../../../messages/statement.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Field } from '../../kit/controls/Field.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import type { Action } from '../../kit/controls/useAction.ts';
import { Name } from '../../people/names/Name.tsx';
import '../../people/devices/linking.css';

interface Props {
  user: Party;
  action: Action;
  onCode: (code: string) => void;
  onBack: () => void;
}

export function CodeStep({ user, action, onCode, onBack }: Props): ReactNode {
  const [code, setCode] = useState('');
  return (
    <Form onSubmit={() => onCode(code)} aria-busy={action.busy}>
      <Notice tone="caution">
        <p>
          The new device gets <strong>your key and all your history</strong>, and can sign as{' '}
          <Name user={user} show="own" />.
        </p>
        <p>
          Go on only with a code that you read from the screen of your own device. If someone sent you a link
          or a code, stop here.
        </p>
      </Notice>
      <Field label="Code on the new device">
        {(control) => (
          <input
            {...control}
            className="link-code"
            autoFocus
            data-autofocus
            autoComplete="off"
            autoCapitalize="characters"
            spellCheck={false}
            readOnly={action.busy}
            value={code}
            onChange={({ target }) => {
              setCode(target.value);
              action.clear();
            }}
          />
        )}
      </Field>
      <Problem>{action.problem}</Problem>
      <div className="actions end">
        <Button disabled={action.busy} onClick={onBack}>
          Use another link
        </Button>
        <Button type="submit" tone="primary" aria-disabled={action.busy}>
          {action.busy ? 'Linking…' : 'Link device'}
        </Button>
      </div>
    </Form>
  );
}
