import { useContext } from 'react';
import type { Server } from '../../../server/Server.ts';
import { ServerContext } from './ServerContext.ts';

/** The page's Server. Only the hooks and models of `session` may hold it. */
export function useServer(): Server {
  const server = useContext(ServerContext);
  if (!server) throw new Error('useServer needs a ServerContext');
  return server;
}
