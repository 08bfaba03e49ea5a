import type { ReactNode } from 'react';
import type { Entry } from '../../../server/app/vocabulary.ts';
import { Notice } from '../../kit/controls/Notice.tsx';
import { Name } from '../../people/names/Name.tsx';
import { absenceOf } from '../../session/chat/absence.ts';

const ABSENCES = {
  coming: 'Its content is still arriving, and will be checked when it has',
  neverCame: 'It arrived without its content',
  erased: 'Its content was erased from this device',
};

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
  const absence = ABSENCES[absenceOf(entry) ?? 'erased'];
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
