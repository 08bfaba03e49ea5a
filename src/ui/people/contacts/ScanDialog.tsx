import { useState, type ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { Scanner } from '../../kit/controls/Scanner.tsx';
import { refusalOf } from '../../session/people/refusalOf.ts';
import { useUsers } from '../../session/people/users.ts';
import { Name } from '../names/Name.tsx';

interface Props {
  me: Identity;
  contact: Identity;
  onMatch: () => void;
  onClose: () => void;
}

/** After a wrong code it says why, and goes on looking. */
export function ScanDialog({ me, contact, onMatch, onClose }: Props): ReactNode {
  const { all } = useUsers();
  const [refusal, setRefusal] = useState<string>();
  const [failure, setFailure] = useState<string>();

  function onText(text: string): void {
    const why = refusalOf(text, me, contact, all);
    if (why) setRefusal(`${why} Nobody was confirmed.`);
    else onMatch();
  }

  return (
    <Dialog title="Scan their code" onClose={onClose}>
      <p className="soft">
        Ask <Name user={contact} /> to open their chat with you and press your name. Scan the code on their
        own screen, not one that was sent to you.
      </p>
      <Problem>{failure ? `${failure} You can also compare the numbers.` : refusal}</Problem>
      {!failure && <Scanner onText={onText} onFailure={setFailure} />}
    </Dialog>
  );
}
