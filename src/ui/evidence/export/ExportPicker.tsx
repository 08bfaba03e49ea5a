import type { ReactNode } from 'react';
import type { Entry } from '../../../server/app/vocabulary.ts';
import { GistLine } from '../../content/message/GistLine.tsx';
import { Button } from '../../kit/controls/Button.tsx';
import { Select } from '../../kit/controls/Field.tsx';
import { isProgram } from '../../kit/format/isProgram.ts';
import { shortName } from '../../kit/format/shownName.ts';
import { splitName } from '../../kit/format/splitName.ts';
import { briefTime } from '../../kit/format/time.ts';
import { gistOf, plainText } from '../../session/chat/summary.ts';
import type { ExportChoice } from '../../session/evidence/useExportChoice.ts';

/** The ends of a range, and which bodies to withhold. */
export function ExportPicker({ choice }: { choice: ExportChoice }): ReactNode {
  const { scope, entries, range, withheld, showEarlier, showLater } = choice;
  const options = entries.map((entry) => [String(entry.position), labelOf(entry)] as const);
  const inRange = entries.filter(({ position }) => position >= range.first && position <= range.last);
  return (
    <>
      {scope === 'range' && (
        <div className="field-row export-range">
          <Select
            label="First message"
            value={String(range.first)}
            options={options}
            onChange={(value) => choice.setFirst(Number(value))}
          />
          <Select
            label="Last message"
            value={String(range.last)}
            options={options}
            onChange={(value) => choice.setLast(Number(value))}
          />
        </div>
      )}
      <fieldset className="export-list">
        <legend className="soft">
          Untick a message to withhold its content and edits. Its sender and time still show.
        </legend>
        <ul>
          {inRange.map((entry) => (
            <li key={entry.position}>
              <label className="choice">
                <input
                  type="checkbox"
                  checked={!withheld.has(entry.position)}
                  onChange={() => choice.toggle(entry.position)}
                />
                <span className="gist export-line">
                  <span className="gist-speaker export-sender">
                    <bdi className="truncate">{entry.verified?.statement.from.name}</bdi>
                  </span>{' '}
                  <GistLine {...gistOf(entry)} />
                </span>
              </label>
            </li>
          ))}
        </ul>
      </fieldset>
      {scope !== 'message' && (showEarlier ?? showLater) && (
        <div className="actions">
          {scope === 'chat' && <p className="soft">Messages that are not listed are exported too.</p>}
          {showEarlier && <Button onClick={showEarlier}>List earlier messages</Button>}
          {showLater && <Button onClick={showLater}>List later messages</Button>}
        </div>
      )}
    </>
  );
}

function labelOf(entry: Entry): string {
  const time = entry.verified?.statement.time;
  const gist = gistOf(entry);
  const { file, disputed, forward } = gist;
  const marks = `${disputed ? 'Disputed · ' : ''}${forward === 'checked' ? 'Forwarded · ' : ''}`;
  return `${time ? `${briefTime(time)} · ` : ''}${marks}${file === undefined ? plainText(gist).slice(0, 60) : fileLabel(file)}`;
}

/** The browser cuts an option at its end, so the ending is also said first. */
function fileLabel(name: string): string {
  return `${splitName(name).ending} ${isProgram(name) ? 'program' : 'file'}: ${shortName(name, 30)}`.trim();
}
