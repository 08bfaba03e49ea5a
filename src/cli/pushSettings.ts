import { CountersignError } from '../error.ts';
import type { Limits } from '../relay/limits/Limits.ts';
import type { PushSettings } from '../relay/push/Pusher.ts';
import { serviceOrigin } from '../relay/push/services.ts';

export const PUSH_FLAGS = {
  'no-push': { type: 'boolean' },
  'push-host': { type: 'string', multiple: true },
  'push-contact': { type: 'string' },
} as const;

/** A token must name someone, and a relay with no public address has nobody to name. */
const NO_CONTACT = 'mailto:nobody@example.org';

/** Nothing if the relay is to send no pushes. */
export function pushSettings(
  values: { 'no-push'?: boolean; 'push-host'?: string[]; 'push-contact'?: string },
  origins: readonly string[],
  limits: Limits,
): PushSettings | undefined {
  const { 'no-push': off, 'push-host': hosts, 'push-contact': given } = values;
  if (off && (hosts ?? given) !== undefined)
    throw new CountersignError('usage', '--no-push leaves no use for --push-host or --push-contact.');
  if (given !== undefined && !(/^(mailto:\S+@|https:\/\/)\S+$/.test(given) && URL.canParse(given)))
    throw new CountersignError('usage', '--push-contact takes a mailto: or an https:// address.');
  if (off) return undefined;
  const isPublic = (origin: string): boolean => /^https:\/\/(?!localhost(:|$))/.test(origin);
  const contact = given ?? origins.find(isPublic) ?? NO_CONTACT;
  return { hosts: (hosts ?? []).map(serviceOrigin), contact, room: limits.cards / 5 };
}
