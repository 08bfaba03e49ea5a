import { fireEvent, render, screen } from '@testing-library/react';
import { expect, test } from 'vitest';
import { useNewPassphrase } from '../../../src/ui/kit/controls/useNewPassphrase.tsx';

/** Types it into both fields, and gives the way to read it. */
function typed(value, repeated = value) {
  let read;
  function Fields() {
    const passphrase = useNewPassphrase();
    read = passphrase.read;
    return passphrase.fields;
  }
  render(<Fields />);
  fireEvent.change(screen.getByLabelText('New passphrase'), { target: { value } });
  fireEvent.change(screen.getByLabelText('Repeat the passphrase'), { target: { value: repeated } });
  return read;
}

test('a new passphrase of 8 characters is taken', () => {
  expect(typed('12345678')()).toBe('12345678');
});

test.each(['1234567', '😀'.repeat(7)])('the new passphrase %s is too short', (passphrase) => {
  expect(typed(passphrase)).toThrow('at least 8 characters');
});

test('the two fields agree whichever way an accent was typed', () => {
  expect(typed('caf\u00E9 au lait', 'cafe\u0301 au lait')()).toBe('caf\u00E9 au lait');
});
