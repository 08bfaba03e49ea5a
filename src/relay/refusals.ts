import type { Refusal } from '../sync/protocol.ts';

/** With `retryMs`, the same request may work after that long. */
const REFUSALS = {
  malformed: { message: 'The relay could not read what this app sent.' },
  'frame-too-large': { message: 'That is too large for the relay, which takes 1 MB at a time.' },
  'bad-part': { message: 'A part of a file holds 1 to 64,000 bytes.' },
  'token-required': { message: 'This relay needs its join token. Ask whoever runs it, or open an invite.' },
  'wrong-origin': {
    message: 'The relay does not know itself by this address. Its operator must start it with --origin.',
  },
  'bad-card': { message: 'The contact card does not verify.' },
  'bad-signature': { message: 'The relay could not confirm that you hold this user’s current key.' },
  'not-signed-in': { message: 'You are not signed in to this relay yet.' },
  moved: { message: 'The relay has a newer card for this user, from another device.' },
  'no-witness': { message: 'This relay gives no timestamps.' },
  'stamp-too-large': { message: 'A request for a timestamp holds at most 1,000 bytes.' },
  'stamp-type': { message: 'Send an RFC 3161 request, with the type application/timestamp-query.' },
  'stamp-too-slow': { message: 'The request for a timestamp did not arrive in time.' },
  'too-many-stamps': {
    message: 'This relay is asked for too many timestamps. Try again in a moment.',
    retryMs: 10_000,
  },
  'witness-unavailable': {
    message: 'The relay’s timestamp authority is not answering properly. Try again later.',
    retryMs: 30_000,
  },
  'no-push': { message: 'This relay sends no pushes.' },
  'unknown-push-service': {
    message: 'The relay does not know this browser’s push service. Ask whoever runs the relay to allow it.',
  },
  'bad-subscription': { message: 'The keys of this push subscription are not valid.' },
  'subscriptions-full': {
    message: 'This relay has no room for more push subscriptions. Ask whoever runs it.',
    retryMs: 600_000,
  },
  'rate-limited': {
    message: 'Sending too fast for this relay. Messages wait and go on by themselves.',
    retryMs: 1000,
  },
  'mailbox-full': {
    message: 'A receiver’s mailbox is full. Messages wait until they collect it.',
    retryMs: 10_000,
  },
  'relay-full': {
    message: 'The relay’s storage is full. Messages wait until there is room.',
    retryMs: 10_000,
  },
  'sender-full': {
    message:
      'You have as much waiting at this relay as one person may. The rest goes once some is collected.',
    retryMs: 10_000,
  },
  'address-full': {
    message:
      'People on your network have as much waiting at this relay as it allows. The rest goes once some is collected.',
    retryMs: 10_000,
  },
  'unknown-receiver': {
    message: 'A receiver has not connected to this relay yet. Messages wait until they do.',
    retryMs: 10_000,
  },
  'cards-full': {
    message: 'This relay has no room for more users. Ask whoever runs it, or use another.',
    retryMs: 600_000,
  },
  'address-cards': {
    message: 'Too many new users have joined this relay from your network today. Try again later.',
    retryMs: 600_000,
  },
  'address-connections': {
    message: 'Too many connections to this relay come from your network. Try again in a moment.',
    retryMs: 10_000,
  },
  'user-connections': {
    message: 'You are connected to this relay in too many places at once. Close one of them.',
    retryMs: 10_000,
  },
  'too-many-connections': {
    message: 'This relay is too busy for another connection. Try again in a moment.',
    retryMs: 10_000,
  },
  unavailable: { message: 'The relay’s storage is not answering.', retryMs: 1000 },
  'store-changed': {
    message: 'The relay has lost its data. What it held is being sent again.',
    retryMs: 1000,
  },
  'shutting-down': { message: 'The relay is restarting.', retryMs: 1000 },
} satisfies Record<string, Pick<Refusal, 'message' | 'retryMs'>>;

export type RefusalCode = keyof typeof REFUSALS;

export function refusal(code: RefusalCode, more: Pick<Refusal, 'ref' | 'card'> = {}): Refusal {
  return { t: 'refused', code, ...REFUSALS[code], ...more };
}
