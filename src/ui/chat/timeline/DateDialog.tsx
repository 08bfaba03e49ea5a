import { useRef, useState, type ReactNode } from 'react';
import { Field } from '../../kit/controls/Field.tsx';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { plainDate } from '../../kit/format/time.ts';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useDay } from '../../session/chat/useDay.ts';

/** `from` is a time in the day that is offered first. */
export function DateDialog({ from, onClose }: { from?: string | undefined; onClose: () => void }): ReactNode {
  const { history } = useChat();
  const [day, setDay] = useState(() => dayOf(from ? new Date(from) : new Date()));
  const { leadsTo, find } = useDay(day);
  const position = useRef<number>(undefined);

  function jump(): void {
    onClose();
    history.show(position.current);
  }

  return (
    <FormDialog
      title="Jump to a date"
      submit="Jump"
      run={async () => (position.current = await find())}
      onDone={jump}
      onClose={onClose}
    >
      <Field label="Date" hint="A message’s date is what its sender claims.">
        {(control) => (
          <input
            {...control}
            type="date"
            data-autofocus
            value={day}
            onChange={({ target }) => setDay(target.value)}
          />
        )}
      </Field>
      <p role="status">
        {leadsTo &&
          dayOf(new Date(leadsTo)) !== day &&
          `No message has that date. This leads to ${plainDate(leadsTo)}.`}
      </p>
    </FormDialog>
  );
}

/** As a date field writes it. */
function dayOf(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}
