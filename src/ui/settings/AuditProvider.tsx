import { createContext, useContext, type ReactNode } from 'react';
import { useAuditing, type Auditing } from '../session/settings/useAuditing.ts';

const AuditContext = createContext<Auditing | undefined>(undefined);

export function useAudit(): Auditing {
  const auditing = useContext(AuditContext);
  if (!auditing) throw new Error('useAudit needs an AuditProvider');
  return auditing;
}

/**
 * It stands above the panes, so that the check goes on while the person chats and ends when the data is locked.
 * Its progress draws nothing but what asks for it.
 */
export function AuditProvider({ children }: { children: ReactNode }): ReactNode {
  return <AuditContext value={useAuditing()}>{children}</AuditContext>;
}
