import { asksApproval } from '../../../messages/body.ts';
import { hasAnswered } from '../../../rules/awaited.ts';
import type { TransitThread } from '../../../server/app/vocabulary.ts';
import { isComing } from './absence.ts';

export const OBSTACLES = {
  failed: 'This request no longer passes its check, so it cannot be answered.',
  absent: 'The content of this request is no longer on this device, so it cannot be answered.',
  coming: 'This request has just been edited, and the new version is still arriving.',
  withdrawn: 'This request has been withdrawn, so it cannot be answered.',
  edited: 'This request has just been edited. Read the new version before you answer.',
  answered: 'You have already answered this version.',
  closed: 'You can no longer write in this chat, so you cannot answer.',
};

export type Obstacle = keyof typeof OBSTACLES;

/** Why a user who was shown one version may not answer the request as it is now, if they may not. */
export function obstacleTo(
  now: TransitThread | undefined,
  shown: string,
  user: string,
): Obstacle | undefined {
  if (!now) return 'failed';
  if (isComing(now)) return now.withdrawn ? 'withdrawn' : 'coming';
  if (!asksApproval(now.content)) return 'absent';
  if (now.withdrawn) return 'withdrawn';
  if (now.latest.id !== shown) return 'edited';
  return hasAnswered(now, user) ? 'answered' : undefined;
}
