import type { ReactNode } from 'react';
import { GistLine } from '../../content/message/GistLine.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { gistOfVersion } from '../../session/chat/summary.ts';
import { useQuoted } from '../../session/chat/useQuoted.ts';
import './quote.css';

export function Quote({ id, tabIndex }: { id: string; tabIndex?: number }): ReactNode {
  const { history } = useChat();
  const quoted = useQuoted(id);
  const { version, position, remark, disputed, absence } = quoted ?? {};
  return (
    <button
      type="button"
      className="quote"
      tabIndex={tabIndex}
      disabled={!version}
      onClick={() => history.show(position)}
    >
      <span className="truncate">
        <strong>{version ? <Name user={version.statement.from} /> : 'Quote'}</strong>
        {remark && ` · ${remark}`}
      </span>{' '}
      {quoted && (
        <GistLine
          disputed={disputed}
          {...(version ? gistOfVersion(version, absence) : { text: 'A message that you do not have' })}
        />
      )}
    </button>
  );
}
