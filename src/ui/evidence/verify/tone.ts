import { hasFinding, type Verdict } from '../../../messages/verdict.ts';

/** Findings that change what an intact proof shows. */
const WEIGHTY = [
  ...['key-retired', 'forked', 'key-shared', 'answered-twice', 'answer-unknown'],
  ...['same-name', 'time-contradicted', 'forged-forward'],
];

export function toneOf(verdict: Verdict): 'good' | 'caution' | 'danger' | 'info' {
  const { kind, integrity, trust } = verdict;
  if (trust === 'rejected' || integrity === 'modified' || integrity === 'incomplete') return 'danger';
  if (integrity === 'unchecked') return hasFinding(verdict, 'unsigned') ? 'info' : 'caution';
  if (kind === 'request') return 'info';
  return trust === 'trusted' && !hasFinding(verdict, 'partly-signed', ...WEIGHTY) ? 'good' : 'caution';
}
