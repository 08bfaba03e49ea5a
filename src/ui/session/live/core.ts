import { createContext, useContext } from 'react';
import type { Core } from '../../../core/stored/Core.ts';

export const CoreContext = createContext<Core | undefined>(undefined);

/** The inside of the page's Server. */
export function useCore(): Core {
  const core = useContext(CoreContext);
  if (!core) throw new Error('useCore needs a CoreContext');
  return core;
}
