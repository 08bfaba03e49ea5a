import { ShieldAlert, ShieldQuestion, UserRoundCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Party } from '../../../messages/statement.ts';
import { Avatar } from '../../people/names/Avatar.tsx';
import { LookalikeWarning } from '../../people/names/LookalikeWarning.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { calledBy } from '../../session/people/calledBy.ts';
import { useUsers } from '../../session/people/users.ts';
import { verification } from '../../session/people/verification.ts';

const STANDINGS = {
  verified: { Icon: UserRoundCheck, words: 'Confirmed contact' },
  none: { Icon: ShieldQuestion, words: 'You have not confirmed this contact' },
  changed: { Icon: ShieldAlert, words: 'Their key has changed since you confirmed them' },
};

/** Who asks, where, and how far the user knows that it is them. */
export function Asker({ from }: { from: Party }): ReactNode {
  const { me, conversation } = useChat();
  const contact = useUsers().all.find(({ id }) => id === from.id);
  const standing = contact ? verification(me, contact) : 'none';
  const { Icon, words } = STANDINGS[standing];
  return (
    <>
      <div className="asker">
        <Avatar id={from.id} name={calledBy(me, from)} />
        <div>
          <p>
            <strong>
              <Name user={from} show="both" />
            </strong>{' '}
            asks
            {conversation.group && (
              <>
                {' '}
                in the group{' '}
                <strong>
                  <bdi>{conversation.group.name}</bdi>
                </strong>
              </>
            )}
          </p>
          <p className="asker-standing soft" data-standing={standing}>
            <Icon aria-hidden /> {words}
          </p>
        </div>
      </div>
      <LookalikeWarning user={from} />
    </>
  );
}
