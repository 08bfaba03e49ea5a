import { useState, type ReactNode } from 'react';
import type { Search, SearchKind } from '../../../server/app/vocabulary.ts';
import { Field, Select } from '../../kit/controls/Field.tsx';
import { useUserOptions } from '../../session/people/useUserOptions.ts';

export type Filters = Pick<Search, 'from' | 'kind' | 'since' | 'before'>;

const KINDS = [
  ['', 'Any kind'],
  ['text', 'Text'],
  ['voice', 'Voice'],
  ['image', 'Images'],
  ['file', 'Files'],
  ['approval', 'Approvals'],
] as const;

export function SearchFilters({ onChange }: { onChange: (filters: Filters) => void }): ReactNode {
  const users = useUserOptions();
  const [values, setValues] = useState({ from: '', kind: '' as SearchKind | '', firstDay: '', lastDay: '' });

  function set(changes: Partial<typeof values>): void {
    const next = { ...values, ...changes };
    setValues(next);
    onChange({
      from: next.from || undefined,
      kind: next.kind || undefined,
      since: midnight(next.firstDay, 0),
      before: midnight(next.lastDay, 1),
    });
  }

  const day = (label: string, name: 'firstDay' | 'lastDay'): ReactNode => (
    <Field label={label}>
      {(control) => (
        <input
          {...control}
          type="date"
          max="9999-12-30"
          value={values[name]}
          onChange={({ target }) => set({ [name]: target.value })}
        />
      )}
    </Field>
  );
  const active = Object.values(values).filter(Boolean).length;
  return (
    <details className="disclosure">
      <summary>Filters{active > 0 && ` (${active})`}</summary>
      <div className="search-filters">
        <Select
          label="Sender"
          value={values.from}
          options={[['', 'Anyone'], ...users]}
          onChange={(from) => set({ from })}
        />
        <Select label="Kind" value={values.kind} options={KINDS} onChange={(kind) => set({ kind })} />
        {day('From day', 'firstDay')}
        {day('To day', 'lastDay')}
      </div>
    </details>
  );
}

/** The start, in local time, of a day or of one after it. */
function midnight(day: string, daysLater: number): string | undefined {
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + daysLater);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}
