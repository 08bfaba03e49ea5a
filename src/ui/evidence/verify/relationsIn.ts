import { ABSENT, asksApproval } from '../../../messages/body.ts';
import { inWords, relationOf } from '../../../messages/inWords.ts';
import { quoted } from '../../../messages/visible.ts';
import { targetFault } from '../../../rules/rights.ts';
import type { ProofLine } from '../../../server/app/vocabulary.ts';

/** For each line, what it is about and what later lines did to it. */
export function relationsIn(lines: readonly ProofLine[], numbered: boolean): Map<number, string[]> {
  const byId = new Map(lines.map((each) => [each.id, each]));
  const relations = new Map<number, string[]>();
  const add = (line: number, text: string): unknown =>
    relations.set(line, [...(relations.get(line) ?? []), text]);
  function named({ line, claimed: statement, content }: ProofLine): string {
    if (numbered || !statement) return `line ${line}`;
    return content ? quoted(inWords({ statement, content })) : 'a message that is withheld';
  }
  for (const { line, claimed: statement, signed, content = ABSENT, dispute, void: none } of lines) {
    if (!statement || !signed || none) continue;
    if (asksApproval(content)) add(line, 'Asks for approval');
    const relation = relationOf({ statement, content });
    const earlier = relation && byId.get(relation.id);
    if (relation)
      add(line, `${relation.label} ${earlier ? named(earlier) : 'a message that is not in this proof'}`);
    const effect = { edit: 'Edited', withdraw: 'Withdrawn' }[statement.type];
    if (effect && earlier?.claimed && !targetFault(statement, earlier.claimed))
      add(
        earlier.line,
        `${effect} ${numbered ? `on line ${line}` : 'further down'}${dispute ? ', which is disputed' : ''}`,
      );
  }
  return relations;
}
