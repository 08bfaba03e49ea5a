import { setTimeout as sleep } from 'node:timers/promises';

/** The same numbers from 0 to 1 for the same seed (mulberry32). */
export function seeded(seed) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), seed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** Runs `start`, and `delay` ms after it SIGKILLs the context's browser with all of its processes. */
export async function killAfter(context, start, delay) {
  const session = await context.browser().newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const { id } = processInfo.find(({ type }) => type === 'browser');
  const closed = context.waitForEvent('close');
  await start();
  await sleep(delay);
  // Playwright starts a browser as the leader of a new process group.
  process.kill(-id, 'SIGKILL');
  await closed;
  await context.close();
}
