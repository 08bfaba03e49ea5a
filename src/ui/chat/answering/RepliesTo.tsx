import type { ReactNode } from 'react';
import type { Media } from '../../../messages/body.ts';
import { DisputedMark } from '../../content/message/DisputedMark.tsx';
import { Name } from '../../people/names/Name.tsx';
import type { Quoted } from '../../session/chat/useQuoted.ts';
import { Uncut } from './Uncut.tsx';

interface Props extends Quoted {
  label?: string;
  load: (id: string, media: Media) => Promise<Uint8Array>;
}

/** The message that another is about, uncut: "approve this" means nothing without it. */
export function RepliesTo({ version, remark, disputed, absence, label, load }: Props): ReactNode {
  return (
    <blockquote className="replies-to stack tight">
      <p className="soft">
        {label ?? 'In reply to'} {version && label && 'a message from '}
        {version ? <Name user={version.statement.from} /> : 'a message that you do not have'}
        {remark && ` · ${remark}`}
        {disputed && (
          <>
            {' '}
            <DisputedMark />
          </>
        )}
      </p>
      {version && <Uncut {...{ version, absence }} load={(media) => load(version.id, media)} />}
    </blockquote>
  );
}
