import { expect, test } from 'vitest';
import { pushSettings } from '../../src/cli/pushSettings.ts';
import { DEFAULT_LIMITS } from '../../src/relay/Mailboxes.ts';
import { mayPostTo } from '../../src/relay/push/services.ts';

// These only compare texts. Nothing here opens a connection.

const settings = (values, origins = []) => pushSettings(values, origins, DEFAULT_LIMITS);

test.each([
  'https://fcm.googleapis.com/fcm/send/x',
  'https://jmt17.google.com/fcm/send/x',
  'https://updates.push.services.mozilla.com/wpush/v2/x',
  'https://web.push.apple.com:443/x',
  'https://wns2-par02p.notify.windows.com/w/?token=x',
])('%s is a known service', (endpoint) => {
  expect(mayPostTo(endpoint, [])).toBe(true);
});

test.each([
  'http://fcm.googleapis.com/x',
  'https://fcm.googleapis.com:8443/x',
  'https://fcm.googleapis.com.example/x',
  'https://fcm.googleapis.com@push.example/x',
  'https://someone@fcm.googleapis.com/x',
  'https://push.example/fcm.googleapis.com',
  'https://webpush.apple.com/x',
  'blob:https://listed.example/x',
  'https://listed.example:8443/x',
  'https://below.listed.example/x',
  'http://listed.example/x',
  'https://localhost/x',
  'no address',
])('%s is refused', (endpoint) => {
  expect(mayPostTo(endpoint, ['https://listed.example'])).toBe(false);
});

test('an operator lists single hosts, with HTTPS unless they are on loopback', () => {
  const { hosts } = settings({ 'push-host': ['Push.Example', 'push.example:8443', 'http://127.0.0.1:9'] });
  expect(hosts).toEqual(['https://push.example', 'https://push.example:8443', 'http://127.0.0.1:9']);
  expect(mayPostTo('https://push.example/x', hosts)).toBe(true);
  for (const host of ['', 'http://push.example', '*.example', 'push.example/path', 'me@push.example'])
    expect(() => settings({ 'push-host': [host] })).toThrow('--push-host takes one host');
});

test('the contact is the one given, or else the relay’s public address', () => {
  const origins = ['https://localhost:7420', 'https://chat.example'];
  expect(settings({}, origins).contact).toBe('https://chat.example');
  expect(settings({ 'push-contact': 'mailto:me@chat.example' }, origins).contact).toBe(
    'mailto:me@chat.example',
  );
  expect(() => settings({ 'push-contact': 'me@chat.example' })).toThrow('--push-contact takes');
});

test('--no-push turns it off, and goes with no other flag for push', () => {
  expect(settings({ 'no-push': true })).toBeUndefined();
  expect(() => settings({ 'no-push': true, 'push-host': ['push.example'] })).toThrow('--no-push');
});
