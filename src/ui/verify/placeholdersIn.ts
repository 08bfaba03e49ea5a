import { hasFinding } from '../../messages/verdict.ts';
import { checkChains } from '../../proof/chainCheck.ts';
import type { CheckedProof } from '../../proof/checkProof.ts';
import { Report } from '../../proof/Report.ts';

/** The lines that only hold a place: void ones, and those from before the joining that a proof starts with. */
export function placeholdersIn({ lines, verdict }: CheckedProof): Set<number> {
  // The finding gives only the first early line as a number, so the checker's own rule is asked for the rest.
  const early = hasFinding(verdict, 'early') ? checkChains(lines, false, new Report()).stretch : undefined;
  return new Set(lines.filter((each) => each.void ?? early?.isEarly(each.id)).map(({ line }) => line));
}
