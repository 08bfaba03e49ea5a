import { createContext } from 'react';
import type { Server } from '../../../server/Server.ts';

export const ServerContext = createContext<Server | undefined>(undefined);
