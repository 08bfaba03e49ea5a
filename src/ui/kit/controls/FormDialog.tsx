import type { ReactNode } from 'react';
import { Button } from './Button.tsx';
import { Dialog } from './Dialog.tsx';
import { Form } from './Form.tsx';
import { Problem } from './Notice.tsx';
import { useAction } from './useAction.ts';

interface Props {
  title: string;
  submit: string;
  danger?: boolean;
  /** The dialog closes when this succeeds, and shows its error if not. */
  run: () => Promise<unknown>;
  /** In place of closing, when `run` has succeeded. */
  onDone?: () => void;
  onClose: () => void;
  children: ReactNode;
}

export function FormDialog({
  title,
  submit,
  danger = false,
  run,
  onClose,
  onDone = onClose,
  children,
}: Props): ReactNode {
  const action = useAction();
  async function runAndClose(): Promise<void> {
    await run();
    onDone();
  }
  return (
    <Dialog title={title} busy={action.busy} onClose={onClose}>
      <Form onSubmit={() => action.run(runAndClose)} aria-busy={action.busy}>
        {children}
        <Problem>{action.problem}</Problem>
        <div className="actions end">
          <Button disabled={action.busy} onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit" tone={danger ? 'danger' : 'primary'} aria-disabled={action.busy}>
            {action.busy ? 'Working…' : submit}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}
