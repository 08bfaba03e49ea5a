import { memo, useEffect, useRef, useState, type ReactNode, type RefObject } from 'react';
import { messageOf } from '../../../error.ts';
import { useNear } from '../../kit/browser/useNear.ts';
import { Notice } from '../../kit/controls/Notice.tsx';
import type { PdfDocument } from './PdfDocument.ts';
import type { DrawnPage, PageSize } from './protocol.ts';

/** A page of a stranger shape is fitted into a frame of this one. */
const MAX_RATIO = 10;

interface Props {
  pdf: PdfDocument;
  size: PageSize;
  number: number;
  count: number;
  onFailure: (reason: string) => void;
}

export const PdfPage = memo(function PdfPage({ pdf, size, number, count, onFailure }: Props): ReactNode {
  const sheet = useRef<HTMLDivElement>(null);
  const near = useNear(sheet);
  const width = usePixelWidth(sheet, near);
  const [drawn, setDrawn] = useState<DrawnPage & { width: number; url: string }>();
  const sharp = width <= (drawn?.width ?? 0);

  useEffect(() => {
    if (!near || sharp) return;
    const aborter = new AbortController();
    pdf.draw(number, width, aborter.signal).then(
      (page) =>
        page && !aborter.signal.aborted && setDrawn({ ...page, width, url: URL.createObjectURL(page.image) }),
      (error: unknown) => onFailure(messageOf(error)),
    );
    return () => aborter.abort();
  }, [pdf, number, near, sharp, width, onFailure]);
  useEffect(() => drawn && (() => URL.revokeObjectURL(drawn.url)), [drawn]);

  const aspectRatio = Math.max(1 / MAX_RATIO, Math.min(MAX_RATIO, size.width / size.height));
  const label = `Page ${number} of ${count}`;
  return (
    <div className="pdf-page" role="group" aria-label={label} aria-busy={!drawn}>
      <p className="soft" aria-hidden>
        {label}
      </p>
      {drawn?.doubtful && (
        <Notice tone="caution">Parts of this page may be missing here. Download the file to read it.</Notice>
      )}
      <div ref={sheet} className="pdf-sheet" style={{ aspectRatio }}>
        {drawn ? (
          near && <img src={drawn.url} alt="" draggable={false} />
        ) : (
          <span className="soft">Drawing…</span>
        )}
        {drawn && (
          <p className="visually-hidden">{drawn.text.trim() || 'This page has no text to read out.'}</p>
        )}
      </div>
      {drawn?.comments.map((comment, index) => (
        <p key={index} className="pdf-comment">
          <strong>Comment:</strong> <bdi>{comment}</bdi>
        </p>
      ))}
      {drawn?.holdsMore && (
        <Notice tone="caution">This page also holds files, media or marks that are not shown here.</Notice>
      )}
    </div>
  );
});

/** In steps, so that a pinch does not ask for a new drawing at every move. */
function usePixelWidth(ref: RefObject<HTMLElement | null>, watching: boolean): number {
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const element = ref.current;
    if (!element || !watching) return;
    const observer = new ResizeObserver(() => {
      const step = Math.ceil(2 * Math.log2(element.clientWidth * Math.max(1.5, devicePixelRatio)));
      setWidth(Math.round(Math.SQRT2 ** step));
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [ref, watching]);
  return width;
}
