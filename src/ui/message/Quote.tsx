import type { ReactNode } from 'react';
import { useChat } from '../chat/ChatContext.ts';
import { GistLine } from '../conversations/GistLine.tsx';
import { gistOfVersion } from '../conversations/summary.ts';
import { Name } from '../users/Name.tsx';
import { useQuoted } from './useQuoted.ts';

export function Quote({ id, tabIndex }: { id: string; tabIndex?: number }): ReactNode {
  const { history } = useChat();
  const quoted = useQuoted(id);
  const { version, position, remark, disputed, lacking } = quoted ?? {};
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
          {...(version ? gistOfVersion(version, lacking) : { text: 'A message that you do not have' })}
        />
      )}
    </button>
  );
}
