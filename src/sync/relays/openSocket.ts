import type { OpenSocket } from './Connection.ts';

/** A relay that does not answer the closing handshake would otherwise keep a program alive for half a minute. */
const CLOSE_MS = 1000;

type NodeSocket = new (url: string, options: { closeTimeout: number }) => WebSocket;

/** Node 20 has no WebSocket. `ws` is loaded in a way that no bundler follows, so that it stays out of a page. */
export const openSocket: OpenSocket = (url) => {
  const node = (globalThis as { process?: Partial<NodeJS.Process> }).process?.getBuiltinModule?.(
    'node:module',
  );
  if (!node) return new WebSocket(url);
  const Socket = node.createRequire(import.meta.url)('ws') as NodeSocket;
  return new Socket(url, { closeTimeout: CLOSE_MS });
};
