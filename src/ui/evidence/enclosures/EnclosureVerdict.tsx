import { FileBadge, FileCheck, FileQuestion, FileX } from 'lucide-react';
import type { ReactNode } from 'react';
import { headline } from '../../../messages/headline.ts';
import type { Verdict } from '../../../messages/verdict.ts';
import { quoted } from '../../../messages/visible.ts';
import type { Enclosure, ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { shortName } from '../../kit/format/shownName.ts';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useEnclosureVerdict } from '../../session/evidence/useEnclosureVerdict.ts';
import { toneOf } from '../verify/tone.ts';
import './documents.css';

const ICONS = { good: FileCheck, caution: FileQuestion, danger: FileX, info: FileBadge };

const SHOWN = 2;

/** What happened to the content comes before who signed it. */
const URGENT = ['changed', 'changed-later', 'bad-signature', 'unclassified-change', 'partly-signed'];

/** These are left for the dialog. */
const QUIET = ['revocation-unknown', 'countersignature', 'timestamp'];

interface Props {
  entry: ThreadedEntry;
  enclosure: Enclosure;
  tabIndex: number;
}

/** The verdict on a signed file, in its bubble. An ordinary file shows nothing. */
export function EnclosureVerdict({ entry, enclosure, tabIndex }: Props): ReactNode {
  const { openDialog } = useChat();
  const { verdict, companion } = useEnclosureVerdict(entry, enclosure) ?? {};
  if (!verdict || (['pdf', 'xml'].includes(verdict.kind) && verdict.findings[0]?.code === 'unsigned'))
    return null;
  const tone = toneOf(verdict);
  const Icon = ICONS[tone];
  const over = companion?.media.name;
  const findings = verdict.findings
    .filter(({ code }) => !QUIET.includes(code))
    .toSorted((a, b) => Number(URGENT.includes(b.code)) - Number(URGENT.includes(a.code)));
  return (
    <div className="bubble-block bubble-file">
      <button
        type="button"
        className="enclosure"
        data-tone={tone}
        tabIndex={tabIndex}
        onClick={() => openDialog('signatures', entry)}
      >
        <Icon aria-hidden />
        <strong>{titleOf(verdict)}</strong>{' '}
        {verdict.signers.length > 0 && isDocument(verdict) && (
          <span>
            Signed by {[...new Set(verdict.signers.map(({ name }) => quoted(name)))].join(', ')}
            {over && `, over ${quoted(shortName(over))}`}.{' '}
          </span>
        )}
        {findings.slice(0, SHOWN).map(({ message }) => (
          <span key={message}>{message} </span>
        ))}
        {findings.length > SHOWN && <span>And {findings.length - SHOWN} more.</span>}
      </button>
    </div>
  );
}

const isDocument = ({ kind }: Verdict): boolean => !['certificate', 'request', 'crl'].includes(kind);

function titleOf(verdict: Verdict): string {
  const { kind, integrity, trust, signers } = verdict;
  const name = signers[0] && quoted(signers[0].name);
  if (isDocument(verdict) || integrity === 'modified' || !name) return headline(verdict);
  if (kind === 'request') return `Request for a certificate as ${name}`;
  return `${kind === 'crl' ? 'Revocation list from' : 'Certificate of'} ${name}${trust === 'rejected' ? ', not valid' : ''}`;
}
