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
    const what = content ? 'this:' : 'something that is withheld here.';
    const media = mediaOf(original?.content);
    const cautions = [
      content && !original?.content && 'Its first wording, and any file that came with it, is withheld.',
      dispute && 'Whoever asked has since disowned this request.',
      !isNewest && 'The request was edited afterwards. These answers are only to the wording above.',
      request.withdrawal && `The request was withdrawn. ${whenOf(telling, telling.line(request.withdrawal))}`,
    ];
    const none = versions.length > 1 ? 'This is its newest wording, and nobody' : 'Nobody';
    return {
      line,
      sentence: `${telling.who(claimed)} asked ${whom} to approve ${what}`,
      file: media && content && visibleLine(media.name ?? 'unnamed'),
      words: content && textOf(content),
      outcomes: [
        ...own.flatMap((answer) => outcomeOf(telling, answer)),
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
  { line, outcome, disputed, again }: Request['answers'][number],
): Outcome[] {
  const answer = telling.line(line);
  if (!answer?.claimed) return [];
  const who = telling.who(answer.claimed);
  if (!outcome)
    return [
      {
        tone: 'caution',
        sentence: `${who} answered, but this proof does not show their first answer, which is the one that counts.`,
      },
    ];
  const doubted = disputed || (!!answer.unconfirmed && telling.proof.verdict.trust !== 'trusted');
  const more = [
    whenOf(telling, answer),
    disputed && answer.beforeRetirement && 'That was before they retired the key, by their own date.',
    doubted &&
      !disputed &&
      'The key has been retired since, and this proof does not show that they stand by it.',
    again && 'They answered again later, which does not count.',
  ];
  return [
    {
      tone: doubted ? 'caution' : outcome,
      vouched: telling.trusts(answer.claimed),
      sentence: `${who} ${outcome} it${disputed ? ', and has since disowned that' : ''}.`,
      more: more.filter(Boolean).join(' '),
    },
  ];
}

function whenOf(telling: Telling, line: ProofLine | undefined): string {
  if (!line?.claimed) return '';
  const claimed = `By their own clock, that was ${telling.voice.time(line.claimed.time)}`;
  const witnessed = telling.witnessed(line);
  if (!witnessed) return `${claimed}.${telling.anyWitnessed ? ' No witness vouches for that.' : ''}`;
  return contradicts(line.claimed.time, line.witnessed?.time ?? '')
    ? `${claimed}, which cannot be right: it was ${witnessed}.`
    : `${claimed}. It was ${witnessed}.`;
}
