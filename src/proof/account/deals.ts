import { mediaOf, textOf } from '../../messages/body.ts';
import { contradicts } from '../../messages/stamp.ts';
import { quoted, visibleLine } from '../../messages/visible.ts';
import type { ProofLine } from '../LineCheck.ts';
import type { Request } from '../threadRemarks.ts';
import type { Telling } from './Telling.ts';

export interface Outcome {
  /** `approved` and `declined` only where nothing casts doubt on the answer. */
  tone: 'approved' | 'declined' | 'caution' | 'plain';
  /** Whether it is the answer of someone who is trusted. */
  vouched?: boolean;
  sentence: string;
  /** When, and what else a reader must know of it. */
  more?: string;
}

/** One wording of a request, and what came of it. */
export interface Deal {
  line: number;
  sentence: string;
  /** The name of the file that it is about. */
  file: string | undefined;
  /** Exactly as signed, and so not safe to print as it is. */
  words: string | undefined;
  outcomes: Outcome[];
}

/** Each wording that was answered, and the newest. An answer covers no other than its own. */
export function dealsIn(telling: Telling, request: Request): Deal[] {
  const { versions, answers } = request;
  const original = telling.line(versions[0]);
  return versions.flatMap((line) => {
    const { claimed, content, dispute } = telling.line(line) ?? {};
    const own = answers.filter(({ version }) => version === line);
    const isNewest = line === versions.at(-1);
    if (!claimed || (own.length === 0 && !isNewest)) return [];
    const whom = `${claimed.to.roster === undefined ? '' : 'the group '}${quoted(claimed.to.name)}`;
    const asked = !!original?.content;
    const media = mediaOf(original?.content);
    const cautions = [
      !asked &&
        'Its first wording is withheld, so nothing here shows that it asked for approval, or what came with it.',
      dispute && 'Its signer has since disowned it.',
      !isNewest && 'The request was edited afterwards. These answers are only to the wording above.',
      request.withdrawal && `The request was withdrawn. ${whenOf(telling, telling.line(request.withdrawal))}`,
    ];
    const none = versions.length > 1 ? 'This is its newest wording, and nobody' : 'Nobody';
    return {
      line,
      sentence: `${telling.who(claimed)} ${asked ? `asked ${whom} to approve` : `wrote to ${whom}`}${content ? (asked ? ' this:' : ':') : ' something that is withheld here.'}`,
      file: media && content && visibleLine(media.name ?? 'unnamed'),
      words: content && textOf(content),
      outcomes: [
        ...own.flatMap((answer) => outcomeOf(telling, answer, asked)),
        ...(own.length === 0
          ? [{ tone: 'plain', sentence: `${none} has answered it in this proof.` } as const]
          : []),
        ...cautions.flatMap((sentence) => (sentence ? ({ tone: 'caution', sentence } as const) : [])),
      ],
    };
  });
}

function outcomeOf(
  telling: Telling,
  { first, outcome, disputed, again }: Request['answers'][number],
  asked: boolean,
): Outcome[] {
  const lines = first.flatMap((line) => telling.line(line) ?? []);
  const [answer] = lines;
  if (!answer?.claimed) return [];
  const who = telling.who(answer.claimed);
  if (!outcome) return [unsettled(telling, who, lines)];
  const doubts = [
    !disputed &&
      answer.unconfirmed &&
      telling.proof.verdict.trust !== 'trusted' &&
      'The key has been retired since, and this proof does not show that they stand by it.',
    answer.parted &&
      (answer.parted.knowing
        ? 'They had seen that they were out.'
        : 'They may no longer have been in the group.'),
  ].filter(Boolean);
  const more = [
    ...doubts,
    whenOf(telling, answer),
    disputed && answer.beforeRetirement && 'That was before they retired the key, by their own date.',
    again && 'They answered again later, which does not count.',
  ];
  const deed = asked ? `${outcome} it` : `signed the answer “${outcome}” to it`;
  const but = disputed
    ? ', and has since disowned that'
    : answer.parted?.knowing
      ? ', though no longer in the group'
      : '';
  return [
    {
      tone: disputed || !asked || doubts.length > 0 ? 'caution' : outcome,
      vouched: telling.trusts(answer.claimed),
      sentence: `${who} ${deed}${but}.`,
      more: more.filter(Boolean).join(' '),
    },
  ];
}

/** No answer counts. What was signed is told all the same, or answering twice would be a way to hide the first. */
function unsettled(telling: Telling, who: string, lines: readonly ProofLine[]): Outcome {
  const said = lines.slice(0, 4).map((each) => {
    const words = each.content?.kind === 'answer' ? `reads “${each.content.answer}”` : 'is withheld';
    return `${lines.length > 1 ? 'One' : 'The one here'} ${words}. ${whenOf(telling, each)}`;
  });
  const sentence =
    lines.length > 1
      ? `${who} signed ${lines.length} answers to it, and nothing shows which was the first, which is the one that counts.`
      : `${who} answered, but this proof does not show their first answer, which is the one that counts.`;
  return { tone: 'caution', sentence, more: said.join(' ') };
}

function whenOf(telling: Telling, line: ProofLine | undefined): string {
  if (!line?.claimed) return '';
  const claimed = `By their own clock, that was ${telling.voice.time(line.claimed.time)}`;
  const witnessed = telling.witnessed(line);
  if (!witnessed) return `${claimed}.${telling.anyWitnessed ? ' No witness vouches for that.' : ''}`;
  return contradicts(line.claimed.time, line.witnessed?.time ?? '')
    ? `${claimed}. Yet it was ${witnessed}, so one of those clocks was wrong.`
    : `${claimed}. It was ${witnessed}.`;
}
