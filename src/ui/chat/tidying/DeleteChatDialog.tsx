import { FileDown } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { isMember } from '../../../messages/roster.ts';
import type { Conversation, Identity, Loss } from '../../../server/app/vocabulary.ts';
import { SavedNotice } from '../../evidence/export/SavedNotice.tsx';
import { Button } from '../../kit/controls/Button.tsx';
import { Checkbox } from '../../kit/controls/Choice.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { JobStatus } from '../../kit/controls/JobStatus.tsx';
import { Notice, Problem } from '../../kit/controls/Notice.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { counted } from '../../kit/format/counted.ts';
import { ConversationName } from '../../people/names/ConversationName.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useApprovals } from '../../session/chat/useApprovals.ts';
import { useDeletion } from '../../session/chat/useDeletion.ts';
import { useSavingFrom } from '../../session/evidence/useSaving.ts';
import { useUsers } from '../../session/people/users.ts';
import { navigate, useRoute } from '../../session/tab/route.ts';
import '../../kit/controls/progress.css';

interface Props {
  me: Identity;
  conversation: Conversation;
  onClose: () => void;
}

export function DeleteChatDialog({ me, conversation, onClose }: Props): ReactNode {
  const { chat, to, group, view } = conversation;
  const { loss, problem, undelivered, progress, run } = useDeletion(me, conversation);
  const saving = useSavingFrom(me, conversation);
  const action = useAction();
  const route = useRoute();
  const [leave, setLeave] = useState(false);
  const member = !!group && isMember(group, me.id);
  // An export that is still reading would come out without the words.
  const ready = !!loss && !action.busy && !saving.job.running;

  async function remove(counts: Loss): Promise<void> {
    if ('peer' in route && route.peer === to.id) navigate({ view: 'home' }, { replace: true });
    await run(counts, leave && member);
    onClose();
  }

  return (
    <Dialog title="Delete this chat?" busy={action.busy} onClose={onClose}>
      <div>
        <strong>
          <ConversationName me={me} conversation={conversation} />
        </strong>
        <p role="status">{loss ? inWords(loss) : !problem && 'Counting what would go…'}</p>
      </div>
      {!action.busy && <OpenRequests user={me.id} chat={chat.id} />}
      {loss && loss.messages + loss.answers > 0 && !action.busy && (
        <div className="actions">
          {view.spans.map((range, index, { length }) => (
            <Button
              key={range.first}
              onClick={() => saving.save('proof', { chat: chat.id, range: length > 1 ? range : undefined })}
            >
              <FileDown aria-hidden />
              {length > 1 ? `Export proof, part ${index + 1} of ${length}` : 'Export proof first'}
            </Button>
          ))}
        </div>
      )}
      <JobStatus job={saving.job} label="Exporting" />
      {saving.saved && <SavedNotice {...saving} />}
      {loss && <Keepers ids={loss.keepers} />}
      {undelivered && (
        <Notice tone="caution">
          Your newest message has not reached everyone. What has not left this device yet will arrive without
          its content.
        </Notice>
      )}
      <p className="soft">
        Who wrote when stays on this device, without the words, because later messages are chained to it.
        Other people keep their copies, and so do your linked devices, backups and proofs.
      </p>
      {(!group || (member && !leave)) && (
        <p className="soft">A new message brings the chat back. To write again, search for its name.</p>
      )}
      {member && (
        <Checkbox
          label="Also leave the group"
          hint={`The members are told, and none of your devices gets anything new.${group.admin === me.id && group.members.length > 1 ? ' Another member becomes the admin.' : ''}`}
          checked={leave}
          onChange={setLeave}
        />
      )}
      <div className="dialog-foot stack">
        {action.busy && (
          <div className="progress">
            <span role="status">Deleting…</span>
            <progress aria-label="Deleting" value={progress} />
          </div>
        )}
        <Problem>{problem ?? action.problem}</Problem>
        <div className="actions end">
          <Button data-autofocus disabled={action.busy} onClick={onClose}>
            Cancel
          </Button>
          <Button
            tone="danger"
            aria-disabled={!ready}
            onClick={() => ready && action.run(() => remove(loss))}
          >
            {leave && member ? 'Leave and delete' : 'Delete'}
          </Button>
        </div>
      </div>
    </Dialog>
  );
}

function inWords({ messages, answers }: Loss): string {
  if (messages + answers === 0) return 'There are no messages to lose. Any draft is deleted.';
  const evidence =
    counted(messages, 'message') + (answers > 0 ? ` and ${counted(answers, 'signed answer')}` : '');
  return `You lose ${evidence}, with all files and drafts, and can no longer prove from here what was said. This cannot be undone.`;
}

function OpenRequests(query: { user: string; chat: string }): ReactNode {
  const counts = useApprovals({ ...query, state: 'me', limit: 0 }).found?.counts;
  const open = counts ? counts.me + counts.others : 0;
  return (
    open > 0 && (
      <Notice tone="caution">
        {counted(open, 'request')} for approval {open > 1 ? 'are' : 'is'} still open. Deleting withdraws
        nothing: others can still answer, and you will not see what was asked.
      </Notice>
    )
  );
}

function Keepers({ ids }: { ids: string[] }): ReactNode {
  const keepers = useUsers().local.filter(({ id }) => ids.includes(id));
  return (
    keepers.length > 0 && (
      <Notice tone="info">
        <p>
          It is also the evidence of{' '}
          {keepers.map((user, index) => (
            <span key={user.id}>
              {index > 0 && ', '}
              <Name user={user} />
            </span>
          ))}{' '}
          in this browser. What they have stays here until they delete it too.
        </p>
      </Notice>
    )
  );
}
