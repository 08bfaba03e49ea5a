import type { Clock } from '../time/Clock.ts';
import type { Turns } from '../time/Turns.ts';
import type { Answer, Request } from './Connection.ts';
import type { Session } from './Session.ts';

/** How long a text should wait behind parts at most. */
const QUEUE_MS = 400;
const MAX_IN_FLIGHT = 16;

/**
 * The answers to one request for each index, in order. As many are on their way as the line has lately carried in
 * `QUEUE_MS`, and one more, so a fast line is filled and a slow one stays free for other mail.
 */
export async function* paced(
  { turns, clock }: { turns: Turns; clock: Clock },
  session: Session,
  { from, to }: { from: number; to: number },
  requestFor: (index: number) => Promise<[Request, Uint8Array?]> | [Request],
): AsyncGenerator<[index: number, Answer]> {
  const flying: Promise<Answer>[] = [];
  let answered: number[] = [];
  for (let index = from; index < to; index++) {
    answered = answered.filter((time) => time > clock.now() - QUEUE_MS);
    while (flying.length < Math.min(MAX_IN_FLIGHT, answered.length + 1, to - index)) {
      const [request, bytes] = await requestFor(index + flying.length);
      const answer = session.start(request, bytes);
      // It may fail before it is awaited, or after the caller has given up.
      answer.catch(() => undefined);
      flying.push(answer);
    }
    for (const answer of flying.splice(0, 1)) yield [index, await turns.away(answer)];
    answered.push(clock.now());
  }
}
