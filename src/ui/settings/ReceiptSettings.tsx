import { useState, type ReactNode } from 'react';
import type { Identity } from '../../server/app/vocabulary.ts';
import { Checkbox } from '../kit/controls/Choice.tsx';
import { Problem } from '../kit/controls/Notice.tsx';
import { Section } from '../kit/controls/Section.tsx';
import { useAction } from '../kit/controls/useAction.ts';
import { useChoices } from '../session/people/useChoices.ts';

export function ReceiptSettings({ me }: { me: Identity }): ReactNode {
  const choices = useChoices(me);
  const action = useAction();
  // The box answers at once, and falls back to what is stored if saving fails.
  const [asked, setAsked] = useState<{ receipts: boolean; of: Identity }>();

  function change(receipts: boolean): void {
    action.run(async () => {
      setAsked({ receipts, of: me });
      await choices.setReceipts(receipts);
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
