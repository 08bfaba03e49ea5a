import type { ReactNode } from 'react';
import type { Entry } from '../../../server/app/vocabulary.ts';
import { Notice } from '../../kit/controls/Notice.tsx';
import { Name } from '../../people/names/Name.tsx';
import { neverCame } from '../../session/chat/absence.ts';

export function MessageVerdict({ entry }: { entry: Entry }): ReactNode {
  const { verdict, verified } = entry;
  const findings = verdict.findings.map(({ code, message }) => <p key={code}>{message}</p>);
  if (!verified) {
    return (
      <Notice tone="danger">
        <h3>
          {verdict.integrity === 'modified'
            ? 'This message is not as it was signed'
            : 'This message cannot be checked'}
        </h3>
        {findings}
        <p>Its content is not shown, because nothing vouches for it.</p>
      </Notice>
    );
  }
  const absence = neverCame(entry)
    ? 'It arrived without its content'
    : 'Its content was erased from this device';
  return (
    <>
      {!verified.dispute && (
        <Notice tone="good">
          <h3>
            Signed by <Name user={verified.statement.from} /> and unchanged
          </h3>
          <p>
            {verified.content.kind === 'absent'
              ? `${absence}. The receiver and the time`
              : 'The content, the receiver and the time'}{' '}
            are exactly what was signed with this user’s key.
          </p>
        </Notice>
      )}
      {findings.length > 0 && <Notice tone="caution">{findings}</Notice>}
    </>
  );
}
