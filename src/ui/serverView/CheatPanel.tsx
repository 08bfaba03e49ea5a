import { useState, type ReactNode } from 'react';
import type { Verified } from '../../server/app/vocabulary.ts';
import { Select } from '../kit/controls/Field.tsx';
import { Notice } from '../kit/controls/Notice.tsx';
import { TextArea } from '../kit/controls/TextField.tsx';
import { useCheats } from '../session/evidence/useCheats.ts';
import { useRecords } from '../session/evidence/useRecords.ts';
import { useUsers } from '../session/people/users.ts';
import { useUserOptions } from '../session/people/useUserOptions.ts';
import { Attempt } from './Attempt.tsx';

type Target = Verified & { text: string };

export function CheatPanel(): ReactNode {
  const cheats = useCheats();
  const [chosen, setChosen] = useState<string>();
  const targets = useRecords(undefined, { newestFirst: true, limit: 50 })?.flatMap(
    ({ verified }): Target[] =>
      verified?.content.kind === 'text' ? [{ ...verified, text: verified.content.text }] : [],
  );
  if (!targets) return null;
  const target = targets.find(({ id }) => id === chosen) ?? targets[0];

  return (
    <div className="stack">
      <p className="soft">
        Each attempt goes to the real Server, through the same check as every honest message.
      </p>
      {target ? (
        <>
          <Select
            label="Signed message to misuse"
            value={target.id}
            options={targets.map(({ id, statement, text }) => [
              id,
              `${statement.from.name}: ${text.slice(0, 60)}`,
            ])}
            onChange={setChosen}
          />
          <AlterText key={target.id} target={target} />
          <Attempt
            title="Replay it"
            description="Deliver the very same message again, as if the order had been placed twice."
            button="Replay"
            run={() => cheats.replay(target)}
          />
        </>
      ) : (
        <Notice tone="info">
          Send a text message first. Then you can try to alter it or replay it here.
        </Notice>
      )}
      <Impersonate />
    </div>
  );
}

function AlterText({ target }: { target: Target }): ReactNode {
  const cheats = useCheats();
  const [text, setText] = useState(`${target.text} And it is free of charge.`);
  return (
    <Attempt
      title="Alter the text"
      description="Keep the signature, and change the words under it."
      button="Submit altered text"
      run={() => cheats.alterText(target, text)}
    >
      <TextArea label="Altered text" value={text} onChange={setText} />
    </Attempt>
  );
}

function Impersonate(): ReactNode {
  const cheats = useCheats();
  const { all, local } = useUsers();
  const options = useUserOptions();
  const [impostorId, setImpostorId] = useState<string>();
  const [victimId, setVictimId] = useState<string>();
  const [text, setText] = useState('I owe you €1,000.');
  const impostor = local.find(({ id }) => id === impostorId) ?? local[0];
  const others = all.filter((user) => user !== impostor);
  const victim = others.find(({ id }) => id === victimId) ?? others[0];
  if (!impostor || !victim)
    return <Notice tone="info">Add a second user, and one can try to pose as the other.</Notice>;

  return (
    <Attempt
      title="Pose as another user"
      description="Write in someone else’s name, without their private key."
      button="Submit forgery"
      run={() => cheats.impersonate(impostor, victim, text)}
    >
      <div className="field-row">
        <Select
          label="Sign with the key of"
          value={impostor.id}
          options={options.filter(([id]) => local.some((user) => user.id === id))}
          onChange={setImpostorId}
        />
        <Select
          label="Claim to be"
          value={victim.id}
          options={options.filter(([id]) => id !== impostor.id)}
          onChange={setVictimId}
        />
      </div>
      <TextArea label="Forged text" value={text} onChange={setText} />
    </Attempt>
  );
}
