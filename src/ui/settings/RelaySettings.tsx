import type { ReactNode } from 'react';
import type { Identity } from '../../server/app/vocabulary.ts';
import { Button } from '../kit/controls/Button.tsx';
import { Problem } from '../kit/controls/Notice.tsx';
import { Section } from '../kit/controls/Section.tsx';
import { useAction } from '../kit/controls/useAction.ts';
import { Name } from '../people/names/Name.tsx';
import { ConnectionState } from '../people/relay/ConnectionState.tsx';
import { RelayForm } from '../people/relay/RelayForm.tsx';
import { calledBy } from '../session/people/calledBy.ts';
import { useChoices } from '../session/people/useChoices.ts';
import { useUsers } from '../session/people/users.ts';
import { useRelay } from '../session/relay/useRelay.ts';

export function RelaySettings({ me }: { me: Identity }): ReactNode {
  const choices = useChoices(me);
  const action = useAction();
  const loaded = useRelay(me.id);
  const blocked = useUsers().all.filter(({ id }) => me.contacts[id] === 'blocked');
  return (
    <Section title="Relay">
      <p className="soft">
        A relay carries sealed messages between devices. It learns names and who talks to whom, but cannot
        read or forge a message.
      </p>
      <ConnectionState me={me} />
      {loaded && <RelayForm user={me.id} relay={loaded.relay} />}
      {blocked.map((user) => (
        <div key={user.id} className="actions">
          <span>
            Blocked: <Name user={user} />
          </span>
          <Button
            aria-label={`Unblock ${calledBy(me, user)}`}
            onClick={() => action.run(() => choices.setRelation(user.id, 'request'))}
          >
            Unblock
          </Button>
        </div>
      ))}
      <Problem>{action.problem}</Problem>
    </Section>
  );
}
