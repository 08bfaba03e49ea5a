import type { ReactNode } from 'react';
import { asksApproval, type FileMedia } from '../../../messages/body.ts';
import { relationOf } from '../../../messages/inWords.ts';
import type { Entry } from '../../../server/app/vocabulary.ts';
import { Problem } from '../../kit/controls/Notice.tsx';
import { fullTime } from '../../kit/format/time.ts';
import { absenceOf } from '../../session/chat/absence.ts';
import { useMediaLoader } from '../../session/chat/useMediaLoader.ts';
import { useQuoted } from '../../session/chat/useQuoted.ts';
import { RepliesTo } from '../answering/RepliesTo.tsx';
import { Uncut } from '../answering/Uncut.tsx';
import { useCheckedFile } from '../answering/useCheckedFile.ts';
import { WholeFile } from '../answering/WholeFile.tsx';
import { WholeText } from '../answering/WholeText.tsx';

/** Any kind of statement, uncut, under the message that it is about. `signing` is whether the reader is about to sign for it. */
export function WholeStatement({ entry, signing = false }: { entry: Entry; signing?: boolean }): ReactNode {
  const load = useMediaLoader();
  const { verified } = entry;
  if (!verified) return null;
  const { id, statement, content } = verified;
  const relation = relationOf(verified);
  return (
    <>
      {relation && <Subject {...relation} />}
      {signing && content.kind === 'file' ? (
        <SignedFile id={id} media={content.media} caption={content.text} />
      ) : (
        <Uncut version={verified} absence={absenceOf(entry)} load={(media) => load(id, media)} />
      )}
      <p className="soft">
        {asksApproval(content) && 'Asks for approval · '}
        <time dateTime={statement.time}>{fullTime(statement.time)}</time>
      </p>
    </>
  );
}

function Subject({ id, label }: { id: string; label: string }): ReactNode {
  const quoted = useQuoted(id);
  const load = useMediaLoader();
  return quoted && <RepliesTo {...quoted} label={label} load={load} />;
}

function SignedFile({ id, media, caption }: { id: string; media: FileMedia; caption?: string }): ReactNode {
  const load = useMediaLoader();
  const checked = useCheckedFile(id, media);
  return (
    <>
      <WholeFile media={media} checked={checked} load={() => load(id, media)} />
      <Problem>{checked?.problem}</Problem>
      {caption && <WholeText text={caption} />}
    </>
  );
}
