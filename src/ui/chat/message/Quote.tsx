import type { ReactNode } from 'react';
import { describeForward } from '../../content/message/ForwardMark.tsx';
import { GistLine } from '../../content/message/GistLine.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { gistOfVersion } from '../../session/chat/summary.ts';
import { useQuoted } from '../../session/chat/useQuoted.ts';
import './quote.css';

export function Quote({ id, tabIndex }: { id: string; tabIndex?: number }): ReactNode {
  const { history } = useChat();
  const quoted = useQuoted(id);
  const { version, position, remark, disputed, absence, forward } = quoted ?? {};
  const gist = version
    ? gistOfVersion(version, absence, forward)
    : { text: 'A message that you do not have' };
  return (
    <button
      type="button"
      className="quote"
      title={describeForward(gist.forward)}
      tabIndex={tabIndex}
      disabled={!version}
      onClick={() => history.show(position)}
    >
      <span className="truncate">
        <strong>{version ? <Name user={version.statement.from} /> : 'Quote'}</strong>
        {remark && ` · ${remark}`}
      </span>{' '}
      {quoted && <GistLine {...gist} disputed={!!disputed || gist.disputed} />}
    </button>
  );
}
