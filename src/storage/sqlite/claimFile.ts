import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:net';

/**
 * Holds a name for a file until the result is called or the process ends. It gives nothing if someone else holds it.
 *
 * SQLite's own lock is not enough: POSIX drops it when the process closes any descriptor of the file, as copying it does.
 * An abstract socket has no such flaw, and leaves nothing behind. Only Linux has them, and Windows needs none.
 */
export async function claimFile(path: string): Promise<(() => void) | undefined> {
  if (process.platform !== 'linux') return () => undefined;
  const { dev, ino } = statSync(path, { bigint: true });
  const holder = createServer((visitor) => visitor.destroy()).unref();
  try {
    await once(holder.listen({ path: `\0countersign/${dev}/${ino}`, exclusive: true }), 'listening');
  } catch (error) {
    // Where a sandbox forbids such sockets, SQLite's lock remains.
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return undefined;
  }
  return () => void holder.close();
}
