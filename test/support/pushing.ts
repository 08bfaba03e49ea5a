import { Observer } from '../../src/relay/Observer.ts';
import { Pusher } from '../../src/relay/push/Pusher.ts';
import { relayOn } from './relay.ts';

export const CONTACT = 'mailto:operator@example.org';

/** The time of some relays' pushes, which passes only when a test says so. */
export function pushTime() {
  let now = Date.now();
  const timers = new Set();
  const pushers = [];
  const clock = {
    now: () => now,
    after(ms, run) {
      const timer = { at: now + ms, run };
      timers.add(timer);
      return () => timers.delete(timer);
    },
  };
  return {
    /** Resolves once all that falls due in it has been done. */
    async pass(ms) {
      const until = now + ms;
      for (;;) {
        const [next] = [...timers].filter(({ at }) => at <= until).sort((a, b) => a.at - b.at);
        now = next?.at ?? until;
        if (!next) return;
        timers.delete(next);
        next.run();
        await Promise.all(pushers.map((pusher) => pusher.atRest()));
      }
    },
    async relayOn(mailboxes, settings) {
      const log = [];
      const observer = new Observer((line) => log.push(line));
      const pusher = new Pusher(mailboxes, observer, { contact: CONTACT, room: 1e8, ...settings }, clock);
      pushers.push(pusher);
      return { ...(await relayOn(mailboxes, { pusher, observer })), log };
    },
  };
}
