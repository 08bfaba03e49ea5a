import { MessageSquareShare } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import type { Hit } from '../../../server/app/vocabulary.ts';
import { DisputedMark } from '../../content/message/DisputedMark.tsx';
import type { Span } from '../../content/message/links.ts';
import { Said } from '../../content/message/Said.tsx';
import { useNear } from '../../kit/browser/useNear.ts';
import { plainDate } from '../../kit/format/time.ts';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useHitDispute } from '../../session/chat/useHitDispute.ts';
import { useMediaLoader } from '../../session/chat/useMediaLoader.ts';

const MAX_LINKS = 10;

interface Props {
  hit: Hit;
  /** Shown in place of its file or recording. */
  links: Span[] | undefined;
  onShow: () => void;
}

/** One thing that was shared, with who sent it and the way to its message. */
export function SharedItem({ hit, links, onShow }: Props): ReactNode {
  const { me, conversation } = useChat();
  const load = useMediaLoader();
  const disputed = useHitDispute(hit, conversation.view);
  const item = useRef<HTMLLIElement>(null);
  // A picture is read and checked when it is drawn, so it waits until it comes near.
  const [wanted, setWanted] = useState(false);
  if (useNear(item) && !wanted) setWanted(true);

  const { id, statement, content } = hit.message ?? hit.version;
  const bare = content.kind === 'file' ? { ...content, text: undefined } : content;
  return (
    <li ref={item}>
      <div className="shared-thing">
        {links ? (
          <Links links={links} />
        ) : (
          wanted && <Said {...{ id, statement }} content={bare} load={(media) => load(id, media)} />
        )}
      </div>
      <button type="button" className="shared-source soft" title="Show in chat" onClick={onShow}>
        <MessageSquareShare aria-hidden />
        <span>
          <span className="visually-hidden">Show in chat:</span> {hit.forward?.original && 'Forwarded by '}
          {statement.from.id === me.id ? 'You' : <Name user={statement.from} />} ·{' '}
          <time dateTime={statement.time}>{plainDate(statement.time)}</time> {disputed && <DisputedMark />}
        </span>
      </button>
    </li>
  );
}

function Links({ links }: { links: Span[] }): ReactNode {
  return (
    <>
      {links.slice(0, MAX_LINKS).map(({ text, href }, index) => (
        <a key={index} href={href} target="_blank" rel="noopener noreferrer" dir="ltr">
          {text}
        </a>
      ))}
      {links.length > MAX_LINKS && <p className="soft">And {links.length - MAX_LINKS} more in the message</p>}
    </>
  );
}
