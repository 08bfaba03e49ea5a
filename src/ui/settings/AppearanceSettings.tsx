import type { ReactNode } from 'react';
import { enterKey, useEnterSends } from '../kit/browser/enterKey.ts';
import { Preference, usePreference } from '../kit/browser/preferences.ts';
import { Checkbox } from '../kit/controls/Choice.tsx';
import { Select } from '../kit/controls/Field.tsx';
import { Section } from '../kit/controls/Section.tsx';

// Both are read by kit/styles/appearance.ts.
const theme = new Preference('theme');
const textSize = new Preference('text');

const THEMES = [
  ['', 'Same as the system'],
  ['light', 'Light'],
  ['dark', 'Dark'],
] as const;

const TEXT_SIZES = [
  ['small', 'Small'],
  ['', 'Normal'],
  ['large', 'Large'],
  ['largest', 'Largest'],
] as const;

export function AppearanceSettings(): ReactNode {
  const enterSends = useEnterSends();
  return (
    <Section title="Appearance">
      <div className="field-row">
        <Select label="Theme" value={usePreference(theme) ?? ''} options={THEMES} onChange={show(theme)} />
        <Select
          label="Text size"
          value={usePreference(textSize) ?? ''}
          options={TEXT_SIZES}
          onChange={show(textSize)}
        />
      </div>
      <Checkbox
        label="Enter sends the message"
        hint={
          enterSends
            ? 'Shift+Enter starts a new line.'
            : 'Enter starts a new line. Send with the button, or with Ctrl+Enter or ⌘+Enter.'
        }
        checked={enterSends}
        onChange={(sends) => enterKey.set(sends ? 'send' : 'line')}
      />
    </Section>
  );
}

function show(preference: Preference): (value: string) => void {
  return (value) => {
    preference.set(value || undefined);
    // The browser tells only the other tabs.
    dispatchEvent(new Event('storage'));
  };
}
