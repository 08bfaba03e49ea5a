import { useState } from 'react';
import { CountersignError, messageOf } from '../../../error.ts';
import type { Media } from '../../../messages/body.ts';
import type { Thread } from '../../../rules/thread.ts';
import { Messages } from '../../../server/app/Messages.ts';
import { Responses } from '../../../server/app/Responses.ts';
import type { TransitThread } from '../../../server/app/vocabulary.ts';
import { useAction } from '../../kit/controls/useAction.ts';
import { notSent } from '../live/notSent.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { useChat } from './ChatContext.ts';
import { disputedPart } from './disputedPart.ts';
import { OBSTACLES, obstacleTo, type Obstacle } from './obstacle.ts';
import { readQuoted, type Quoted } from './useQuoted.ts';

export type Answer = 'approved' | 'declined';

interface Reading {
  thread?: TransitThread;
  repliesTo?: Quoted;
  problem?: string;
}

export interface Answering {
  /** What the person is reading. It changes only when they ask for the newer version. */
  shown: Thread;
  repliesTo: Quoted | undefined;
  /** Whether the asker has disowned any of it, as of now. */
  disputed: boolean;
  /** Whether the request has been read from the store again. */
  checked: boolean;
  obstacle: Obstacle | undefined;
  busy: boolean;
  problem: string | undefined;
  load: (id: string, media: Media) => Promise<Uint8Array>;
  showNewest: () => void;
  sign: (answer: Answer) => void;
}

/** Holds one version of a request still, watches for news of it, and signs an answer to that version only. */
export function useAnswering(opened: Thread, onSigned: () => void): Answering {
  const server = useServer();
  const { me, route, conversation, writable } = useChat();
  const messages = new Messages(server, conversation.view);
  const [shown, setShown] = useState(opened);
  const action = useAction();
  const target = shown.latest.id;
  const now = useLive(
    opened.latest.id,
    () =>
      read(messages, opened.latest.id).catch((error: unknown): Reading => ({ problem: messageOf(error) })),
    ({ entries, media, users }) => users || media || entries.length > 0,
  );
  const checked = !!now && !now.problem;
  const obstacle = checked ? obstacleTo(now.thread, target, me.id) : undefined;

  async function sign(answer: Answer): Promise<void> {
    // The screen may lag behind the store, which holds still only during this turn.
    await new Responses(server, route).answer(target, answer, async () => {
      const late = obstacleTo((await messages.find(target))?.thread, target, me.id);
      if (late) throw new CountersignError('not-allowed', OBSTACLES[late]);
    });
    onSigned();
  }

  function showNewest(): void {
    action.clear();
    setShown(now?.thread ?? shown);
  }

  return {
    shown,
    repliesTo: now?.repliesTo,
    disputed: !!disputedPart(now?.thread ?? shown),
    checked,
    // The answer that is being signed must not be reported as an earlier one.
    obstacle: action.busy ? undefined : writable ? obstacle : 'closed',
    busy: action.busy,
    problem: now?.problem ?? (action.problem && notSent(action.problem)),
    load: (id, media) => messages.media(id, media),
    showNewest,
    sign: (answer) => action.run(() => sign(answer)),
  };
}

async function read(messages: Messages, id: string): Promise<Reading> {
  const thread = (await messages.find(id))?.thread;
  const replyTo = thread && 'replyTo' in thread.content ? thread.content.replyTo : undefined;
  return { thread, repliesTo: replyTo ? await readQuoted(messages, replyTo) : undefined };
}
