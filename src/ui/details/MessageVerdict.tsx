import type { ReactNode } from 'react';
import type { Entry } from '../../server/inspection.ts';
import { Notice } from '../controls/Notice.tsx';
import { Name } from '../users/Name.tsx';

export function MessageVerdict({ entry: { verdict, verified } }: { entry: Entry }): ReactNode {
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
  return (
    <>
      <Notice tone="good">
        <h3>
          Signed by <Name user={verified.statement.from} /> and unchanged
        </h3>
        <p>
          {verified.content.kind === 'absent'
            ? 'Its content was erased from this device. The receiver and the time'
            : 'The content, the receiver and the time'}{' '}
          are exactly what was signed with this user’s key.
        </p>
      </Notice>
      {findings.length > 0 && <Notice tone="caution">{findings}</Notice>}
    </>
  );
}
