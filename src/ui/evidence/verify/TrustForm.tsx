import { useState, type ReactNode } from 'react';
import type { Knowledge } from '../../../documents/knowledge.ts';
import { trustIn } from '../../../proof/trustedKeys.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { FileButton } from '../../kit/controls/FileButton.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { TextArea } from '../../kit/controls/TextField.tsx';
import { useAction } from '../../kit/controls/useAction.ts';

const HINT =
  'Use only what the signer gave you themselves, not what came with this file. They find it under Settings. It is not stored.';

export function TrustForm({ onTrust }: { onTrust: (more: Partial<Knowledge>) => void }): ReactNode {
  const action = useAction();
  const [text, setText] = useState('');

  function trust(input: string | File): void {
    action.run(async () => {
      onTrust(await trustIn(input));
      setText('');
    });
  }

  return (
    <Form onSubmit={() => trust(text)}>
      <TextArea
        label="A signer’s fingerprint or public key"
        hint={HINT}
        exact
        value={text}
        onChange={setText}
      />
      <Problem>{action.problem}</Problem>
      <div className="actions">
        <Button type="submit">Trust it</Button>
        <FileButton onFile={trust}>Trust a key file</FileButton>
      </div>
    </Form>
  );
}
