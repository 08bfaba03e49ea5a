import type { ReactNode } from 'react';
import type { FileDraft } from '../../../server/app/vocabulary.ts';
import { Checkbox } from '../../kit/controls/Choice.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { shortName } from '../../kit/format/shownName.ts';
import './privacyNotes.css';

const MAX_NAMES = 2;

interface Props {
  files: readonly FileDraft[];
  onOriginals: (wanted: boolean) => void;
}

/** What the attached files would give away, said before they are signed. */
export function PrivacyNotes({ files, onOriginals }: Props): ReactNode {
  const [removed = [], original = [], unremovable = [], place = []] = (
    ['removed', 'original', 'unremovable', 'place'] as const
  ).map((wanted) => files.filter(({ privacy }) => privacy === wanted));
  const cleanable = removed.length + original.length;
  return (
    <div className="privacy-notes">
      {place.length > 0 && (
        <Notice tone="caution" role="alert">
          <p>
            The place of recording is in {names(place)}, and cannot be removed here. Receivers can read it.
          </p>
        </Notice>
      )}
      {unremovable.length > 0 && (
        <Notice tone="caution" role="alert">
          <p>
            Location and other private details cannot be removed from {names(unremovable)}. Receivers can read
            any that are there.
          </p>
        </Notice>
      )}
      {cleanable > 0 && (
        <div className="privacy-choice">
          <p className="soft" role="status">
            {removed.length > 0 && <>Any location and camera details are removed from {names(removed)}. </>}
            {original.length > 0 && (
              <strong>Any location and camera details stay in {names(original)}.</strong>
            )}
          </p>
          <Checkbox
            label={cleanable > 1 ? 'Send the originals' : 'Send the original'}
            checked={original.length > 0}
            onChange={onOriginals}
          />
        </div>
      )}
    </div>
  );
}

function names(files: FileDraft[]): ReactNode {
  const shown = files.slice(0, MAX_NAMES).map(({ id, media }, index) => (
    <span key={id}>
      {index > 0 && (files.length > MAX_NAMES ? ', ' : ' and ')}
      <bdi>{shortName(media.name, 24)}</bdi>
    </span>
  ));
  return files.length > MAX_NAMES ? [...shown, ` and ${files.length - MAX_NAMES} more`] : shown;
}
