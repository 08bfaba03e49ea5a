import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { messageOf } from '../../../error.ts';
import { Notice } from '../../kit/controls/Notice.tsx';
import { PdfDocument } from './PdfDocument.ts';
import { PdfPage } from './PdfPage.tsx';
import type { Outline, Unshown } from './protocol.ts';
import './pdf.css';

const UNSHOWN: Record<Unshown, string> = {
  attachments: 'attached files',
  scripts: 'scripts',
  layers: 'hidden layers',
  form: 'an XFA form',
};

interface Props {
  /** For other bytes, give it another key. */
  bytes: Uint8Array;
  /** Every page has its place. */
  onLaidOut?: () => void;
  /** It draws nothing from then on. This can also come later, from a page. */
  onFailure: (reason: string) => void;
}

/** All of a PDF's pages, one under the other and as wide as there is room. Each is drawn as it comes near. */
export function PdfPages({ bytes, onLaidOut, onFailure }: Props): ReactNode {
  const [opened, setOpened] = useState<Outline & { pdf: PdfDocument }>();
  const [reason, setReason] = useState<string>();

  useEffect(() => {
    const pdf = new PdfDocument();
    let current = true;
    pdf.open(bytes).then(
      (outline) => current && setOpened({ ...outline, pdf }),
      (error: unknown) => current && setReason(messageOf(error)),
    );
    return () => {
      current = false;
      pdf.close();
    };
  }, [bytes]);

  const report = useEffectEvent(() => (reason ? onFailure(reason) : opened && onLaidOut?.()));
  useEffect(() => {
    report();
  }, [opened, reason]);

  if (reason) return null;
  if (!opened) {
    return (
      <p className="pdf-opening soft" role="status">
        Opening the PDF…
      </p>
    );
  }
  const { pdf, pages, unshown } = opened;
  return (
    <div className="pdf-pages">
      {unshown.length > 0 && (
        <Notice tone="caution">
          This PDF also holds {new Intl.ListFormat('en-GB').format(unshown.map((kind) => UNSHOWN[kind]))},
          which these pages do not show. It may read differently elsewhere.
        </Notice>
      )}
      {pages.map((size, index) => (
        <PdfPage
          key={index}
          {...{ pdf, size }}
          number={index + 1}
          count={pages.length}
          onFailure={setReason}
        />
      ))}
    </div>
  );
}
