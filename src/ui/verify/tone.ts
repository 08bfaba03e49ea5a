import type { Verdict } from '../../messages/verdict.ts';

export function toneOf({
  kind,
  integrity,
  trust,
  findings,
}: Verdict): 'good' | 'caution' | 'danger' | 'info' {
  const found = (wanted: string): boolean => findings.some(({ code }) => code === wanted);
  if (trust === 'rejected' || integrity === 'modified' || integrity === 'incomplete') return 'danger';
  if (integrity === 'unchecked') return found('unsigned') ? 'info' : 'caution';
  if (kind === 'request') return 'info';
  return trust === 'trusted' && !found('partly-signed') ? 'good' : 'caution';
}
