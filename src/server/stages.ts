import type { Core } from './Core.ts';
import { covers, readFurthest, type Reach } from './deliveries.ts';
import type { View } from './groups.ts';
import type { Entry } from './inspection.ts';
import { readReceipted } from './receipts.ts';
import type { Statement } from '../messages/statement.ts';

export type Stage = 'waiting' | 'sent' | 'delivered' | 'read';

/** How far a user's messages in one chat have got. */
export interface Stages {
  read: Reach;
  confirmed: Reach;
  sent: number;
}

export const NO_STAGES: Stages = { read: {}, confirmed: {}, sent: 0 };

export async function readStages(core: Core, view: View, user: string): Promise<Stages> {
  const [read, furthest] = await Promise.all([
    readReceipted(core, view, user),
    readFurthest(core, user, view.chat),
  ]);
  return { read: Object.fromEntries(read), ...furthest };
}

/** Between users of one browser there is no journey, only being read. */
export function stageOf(
  stages: Stages,
  { position }: Entry,
  statement: Statement,
  remote: boolean,
): Stage | undefined {
  if (covers(stages.read, statement)) return 'read';
  if (!remote) return undefined;
  if (covers(stages.confirmed, statement)) return 'delivered';
  return position <= stages.sent ? 'sent' : 'waiting';
}
