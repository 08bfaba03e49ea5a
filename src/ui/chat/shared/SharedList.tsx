import { useEffect, useMemo, type ReactNode } from 'react';
import { textOf } from '../../../messages/body.ts';
import type { Hit } from '../../../server/app/vocabulary.ts';
import { Gallery } from '../../content/files/Gallery.ts';
import { canBeShown } from '../../content/files/hasPreview.ts';
import { toSpans } from '../../content/message/links.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { useMediaLoader } from '../../session/chat/useMediaLoader.ts';
import { useShared } from '../../session/chat/useShared.ts';
import { SharedItem } from './SharedItem.tsx';

export type SharedKind = 'image' | 'document' | 'voice' | 'link';

interface Props {
  kind: SharedKind;
  /** Of the kind, in the plural. */
  name: string;
  onShow: (position: number) => void;
}

export function SharedList({ kind, name, onShow }: Props): ReactNode {
  const { hits, busy, problem, far, showMore } = useShared(kind);
  const load = useMediaLoader();
  const items = useMemo(
    () =>
      (hits ?? [])
        .map((hit) => ({ hit, links: kind === 'link' ? linksOf(hit) : undefined }))
        .filter(({ links }) => links?.length !== 0),
    [hits, kind],
  );
  const pictures = items.flatMap(({ hit }) => {
    const { id, content } = hit.message ?? hit.version;
    if (content.kind !== 'file' || !canBeShown(content.media)) return [];
    return { id, media: content.media, caption: content.text, load: () => load(id, content.media) };
  });

  // The newest may all be withdrawn, or only look like links.
  const lookingOn = items.length === 0 && !far && !!showMore;
  useEffect(() => {
    if (lookingOn) showMore();
  });

  return (
    <div className="stack" aria-busy={busy}>
      <Problem>{problem}</Problem>
      <p className="soft" role="status">
        {items.length === 0 &&
          !problem &&
          (!hits || busy || lookingOn ? 'Looking…' : `No ${name} ${showMore ? 'so far' : 'in this chat'}.`)}
      </p>
      <Gallery value={pictures}>
        <ul className="shared-list" data-kind={kind}>
          {items.map(({ hit, links }) => (
            <SharedItem key={hit.position} {...{ hit, links }} onShow={() => onShow(hit.position)} />
          ))}
        </ul>
      </Gallery>
      {showMore && !lookingOn && (
        <Button aria-disabled={busy} onClick={showMore}>
          Show more
        </Button>
      )}
    </div>
  );
}

function linksOf({ version }: Hit): ReturnType<typeof toSpans> {
  return toSpans(textOf(version.content) ?? '').filter(({ href }) => href);
}
