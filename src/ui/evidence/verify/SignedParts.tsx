import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { visible } from '../../../messages/visible.ts';
import type { Part } from '../../../server/app/vocabulary.ts';
import { download } from '../../kit/browser/download.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Exhibit } from '../../kit/controls/Exhibit.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { byteSize } from '../../kit/format/byteSize.ts';

const SHOWN_BYTES = 50_000;

/** Exactly what the signatures cover, which may be less than the file shows. */
export function SignedParts({ name, parts }: { name: string; parts: readonly Part[] }): ReactNode {
  if (parts.length === 0) return null;
  const stem = name.replace(/\.[^.]*$/, '');
  return (
    <Section title="What is signed">
      {parts.map(({ label, extension, bytes }, index) => (
        <div key={index} className="stack tight">
          {(extension === 'xml' || extension === 'txt') && bytes.length <= SHOWN_BYTES && (
            <Exhibit label={visible(label)} text={new TextDecoder().decode(bytes).replaceAll('\r\n', '\n')} />
          )}
          <div className="item-row">
            <p>
              {visible(label)} <span className="soft">{byteSize(bytes.length)}</span>
            </p>
            <Button
              icon={Download}
              aria-label={`Save: ${label}`}
              onClick={() => download(extension ? `${stem} (signed).${extension}` : stem, bytes)}
            >
              Save
            </Button>
          </div>
        </div>
      ))}
    </Section>
  );
}
