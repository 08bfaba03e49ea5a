import { fireEvent, render, screen } from '@testing-library/react';
import { expect, test } from 'vitest';
import { useNewPassphrase } from '../../src/ui/controls/useNewPassphrase.tsx';

/** Types it into both fields, and gives the way to read it. */
function typed(value) {
  let read;
  function Fields() {
    const passphrase = useNewPassphrase();
    read = passphrase.read;
    return passphrase.fields;
  }
  render(<Fields />);
  for (const label of ['New passphrase', 'Repeat the passphrase'])
    fireEvent.change(screen.getByLabelText(label), { target: { value } });
  return read;
}

test('a new passphrase of 8 characters is taken', () => {
  expect(typed('12345678')()).toBe('12345678');
});

test.each(['1234567', '😀'.repeat(7)])('the new passphrase %s is too short', (passphrase) => {
  expect(typed(passphrase)).toThrow('at least 8 characters');
});
