import type { ReactNode } from 'react';
import type { Party } from '../../../messages/statement.ts';
import { Checkbox } from '../../kit/controls/Choice.tsx';
import { Name } from '../names/Name.tsx';

interface Props {
  candidates: readonly Party[];
  chosen: readonly Party[];
  onChange: (chosen: Party[]) => void;
}

export function MemberPicker({ candidates, chosen, onChange }: Props): ReactNode {
  if (candidates.length === 0) return <p className="soft">There is nobody else to add yet.</p>;
  return (
    <div role="group" aria-label="Members">
      {candidates.map((user) => {
        const others = chosen.filter(({ id }) => id !== user.id);
        return (
          <Checkbox
            key={user.id}
            label={<Name user={user} />}
            checked={others.length < chosen.length}
            onChange={(checked) => onChange(checked ? [...others, user] : others)}
          />
        );
      })}
    </div>
  );
}
