import { useState, type ReactNode } from 'react';
import { updateUser } from '../../core/identity/choices.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import { Checkbox } from '../kit/controls/Choice.tsx';
import { Problem } from '../kit/controls/Notice.tsx';
import { Section } from '../kit/controls/Section.tsx';
import { useAction } from '../kit/controls/useAction.ts';
import { useCore } from '../session/live/core.ts';

export function ReceiptSettings({ me }: { me: Identity }): ReactNode {
  const core = useCore();
  const action = useAction();
  // The box answers at once, and falls back to what is stored if saving fails.
  const [asked, setAsked] = useState<{ receipts: boolean; of: Identity }>();

  function change(receipts: boolean): void {
    action.run(async () => {
      setAsked({ receipts, of: me });
      await updateUser(core, me.id, () => ({ receipts }));
    });
  }

  return (
    <Section title="Receipts">
      <Checkbox
        label="Sign a receipt when I read messages"
        hint="The sender sees two ticks in a circle, and can prove that you had the message. A reply proves that too, even with this off."
        checked={asked?.of === me && !action.problem ? asked.receipts : me.receipts}
        onChange={change}
      />
      <Problem>{action.problem}</Problem>
    </Section>
  );
}
