import { Pencil, Reply, Stamp, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TextDraft } from '../../../server/app/vocabulary.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { Quote } from '../message/Quote.tsx';

/** Says what the next send will be, if it is more than a message. */
export function DraftMode({
  draft: { editing, replyTo, approval },
  onLeave,
}: {
  draft: TextDraft;
  onLeave: () => void;
}): ReactNode {
  if (!editing && !replyTo && !approval) return null;
  const [Icon, name] = editing ? [Pencil, 'edit'] : replyTo ? [Reply, 'reply'] : [Stamp, 'request'];
  return (
    <div className="draft-mode">
      <Icon aria-hidden />
      {editing && <p>Editing. The earlier version stays visible to everyone.</p>}
      {!editing &&
        (replyTo ? <Quote id={replyTo} /> : <p>Asking for approval. The answers will be signed.</p>)}
      <IconButton icon={X} label={`Cancel ${name}`} onClick={onLeave} />
    </div>
  );
}
