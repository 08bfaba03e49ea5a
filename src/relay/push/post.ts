import { ECDH } from 'node:crypto';
import { generateRequestDetails } from 'web-push';
import type { Target } from '../../sync/push/Subscription.ts';
import type { VapidKeys } from './vapid.ts';

const TIMEOUT_MS = 10_000;

/** How long a service is asked to keep a push for a device that is off. */
const TTL_SECONDS = 28 * 86_400;

/** A service keeps only the newest push of a topic. It can read the topic, so all have the same. */
const TOPIC = 'mail';

/** All that a push says. `sure` is false if its sender did not tell a message from a receipt. */
export interface Payload {
  tag: string;
  sure: boolean;
}

/** `busy` may go better later, and `refused` will not. The `cause` holds nothing of the endpoint. */
export interface Result {
  outcome: 'sent' | 'gone' | 'busy' | 'refused';
  cause?: string;
}

export function canEncryptTo({ p256dh, auth }: Target): boolean {
  const point = Buffer.from(p256dh, 'base64url');
  try {
    ECDH.convertKey(point, 'prime256v1');
  } catch {
    return false;
  }
  return point.length === 65 && Buffer.from(auth, 'base64url').length === 16;
}

/** Encrypts one push and hands it to its service. The endpoint must have been checked. */
export async function post(
  { endpoint, p256dh, auth }: Target,
  { tag, sure }: Payload,
  vapidDetails: VapidKeys & { subject: string },
): Promise<Result> {
  // A number, so that every push has the same length.
  const payload = JSON.stringify({ v: 1, tag, sure: Number(sure) });
  const { headers, body } = generateRequestDetails({ endpoint, keys: { p256dh, auth } }, payload, {
    vapidDetails,
    TTL: TTL_SECONDS,
    urgency: 'high',
    topic: TOPIC,
  });
  try {
    const response = await fetch(endpoint, {
      method: 'POST',
      headers,
      body: new Uint8Array(body),
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    await response.body?.cancel();
    return { outcome: outcomeOf(response.status), cause: `status ${response.status}` };
  } catch (error) {
    const { name, cause } = error as Error & { cause?: { code?: string } };
    return { outcome: 'busy', cause: cause?.code ?? name };
  }
}

function outcomeOf(status: number): Result['outcome'] {
  if (status >= 200 && status < 300) return 'sent';
  if (status === 404 || status === 410) return 'gone';
  return status === 429 || status >= 500 ? 'busy' : 'refused';
}
