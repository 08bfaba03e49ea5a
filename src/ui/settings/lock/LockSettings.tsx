import { useState, type ReactNode } from 'react';
import { usePreference } from '../../kit/browser/preferences.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Select } from '../../kit/controls/Field.tsx';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { Passphrase } from '../../kit/controls/TextField.tsx';
import { useNewPassphrase } from '../../kit/controls/useNewPassphrase.tsx';
import { storedEmoji } from '../../session/settings/useRecentEmoji.ts';
import { useLock } from '../../session/settings/Lock.ts';
import { usePasskey } from '../../session/settings/usePasskey.ts';
import { DEFAULT_IDLE_MINUTES, idleMinutes } from '../../session/tab/idle.ts';
import { PasskeySettings } from './PasskeySettings.tsx';

const IDLE_TIMES = [
  ['1', 'After 1 minute'],
  ['5', 'After 5 minutes'],
  ['15', 'After 15 minutes'],
  ['60', 'After 1 hour'],
  ['0', 'Never'],
] as const;

const TITLES = { set: 'Set a passphrase', change: 'Change passphrase', remove: 'Remove passphrase' };

type Change = keyof typeof TITLES;

export function LockSettings(): ReactNode {
  const { lock, enabled } = useLock();
  const passkey = usePasskey();
  const minutes = usePreference(idleMinutes) ?? DEFAULT_IDLE_MINUTES;
  const [change, setChange] = useState<Change>();
  const opener = (kind: Change): ReactNode => <Button onClick={() => setChange(kind)}>{TITLES[kind]}</Button>;
  return (
    <Section title="Lock">
      <p className="soft">
        {enabled
          ? 'A passphrase protects the keys, messages and recordings of every user in this browser.'
          : 'Without a passphrase, anyone who opens this browser profile can read and sign as its users.'}
      </p>
      {enabled && (
        <div className="field-row">
          <Select
            label="Lock when idle"
            value={minutes}
            options={IDLE_TIMES}
            onChange={(value) => idleMinutes.set(value)}
          />
        </div>
      )}
      <div className="actions">
        {enabled && <Button onClick={() => lock.lockEverywhere()}>Lock now</Button>}
        {opener(enabled ? 'change' : 'set')}
        {enabled && opener('remove')}
      </div>
      {passkey && <PasskeySettings passkey={passkey} />}
      {change && (
        <PassphraseDialog
          change={change}
          hasPasskey={passkey?.stored?.usable === true}
          onClose={() => setChange(undefined)}
        />
      )}
    </Section>
  );
}

interface DialogProps {
  change: Change;
  hasPasskey: boolean;
  onClose: () => void;
}

function PassphraseDialog({ change, hasPasskey, onClose }: DialogProps): ReactNode {
  const { lock } = useLock();
  const [current, setCurrent] = useState('');
  const next = useNewPassphrase({ focus: change === 'set' });
  async function run(): Promise<void> {
    await lock.setPassphrase(current, change === 'remove' ? undefined : next.read());
    storedEmoji.set(undefined);
  }
  return (
    <FormDialog
      title={TITLES[change]}
      submit={change === 'remove' ? 'Remove' : 'Save'}
      danger={change === 'remove'}
      run={run}
      onClose={onClose}
    >
      {hasPasskey && (
        <p>
          {change === 'remove'
            ? 'This also removes the passkey.'
            : 'The passkey will go on unlocking this browser.'}
        </p>
      )}
      {change !== 'set' && (
        <Passphrase label="Current passphrase" focus value={current} onChange={setCurrent} />
      )}
      {change !== 'remove' && next.fields}
    </FormDialog>
  );
}
