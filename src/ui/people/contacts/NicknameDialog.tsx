import { useState, type ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { TextLine } from '../../kit/controls/TextField.tsx';
import { useChoices } from '../../session/people/useChoices.ts';

interface Props {
  me: Identity;
  contact: Identity;
  onClose: () => void;
}

export function NicknameDialog({ me, contact, onClose }: Props): ReactNode {
  const choices = useChoices(me);
  const [nickname, setNickname] = useState(me.nicknames?.[contact.id] ?? '');
  return (
    <FormDialog
      title="Your name for them"
      submit="Save"
      run={() => choices.setNickname(contact.id, nickname)}
      onClose={onClose}
    >
      <TextLine
        label="Nickname"
        hint="It stays on your devices. Nobody else sees it, and it never enters a proof. Leave it empty to use their own name."
        value={nickname}
        onChange={setNickname}
      />
    </FormDialog>
  );
}
