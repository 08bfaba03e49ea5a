import type { ReactNode } from 'react';
import { Button } from '../../kit/controls/Button.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useChoices } from '../../session/people/useChoices.ts';
import { navigate } from '../../session/tab/route.ts';

/** In place of the composer, for someone who is not accepted. */
export function RequestBar(): ReactNode {
  const action = useAction();
  const {
    me,
    conversation: { to, relation },
  } = useChat();
  const choices = useChoices(me);
  const accept = (): Promise<void> => choices.setRelation(to.id, 'accepted');
  async function block(): Promise<void> {
    await choices.setRelation(to.id, 'blocked');
    navigate({ view: 'home' }, { replace: true });
  }

  return (
    <div className="chat-closed request">
      {relation === 'blocked' ? (
        <p className="soft">
          You have blocked <Name user={to} />.
        </p>
      ) : (
        <p className="soft">
          <Name user={to} /> wants to talk to you. Anyone can choose any name. Their messages arrive if you
          accept.
        </p>
      )}
      <div className="actions">
        {relation === 'request' && <Button onClick={() => action.run(block)}>Block</Button>}
        <Button tone="primary" onClick={() => action.run(accept)}>
          {relation === 'blocked' ? 'Unblock and accept' : 'Accept'}
        </Button>
      </div>
      <Problem>{action.problem}</Problem>
    </div>
  );
}
