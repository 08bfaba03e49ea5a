import { asksApproval, mediaOf, textOf } from '../../messages/body.ts';
import { quoted, visibleLine } from '../../messages/visible.ts';
import type { Signing } from '../../rules/forward/Forwarded.ts';
import type { ProofLine } from '../LineCheck.ts';
import type { Deal, Outcome } from './deals.ts';
import type { Telling } from './Telling.ts';

const DEEDS = {
  approved: 'approved',
  declined: 'declined',
  both: 'both approved and declined',
  withheld: 'answered',
};

/** A request from another chat that a line passes on, with its signatures. */
export function forwardedDeal(telling: Telling, { line, claimed, forward }: ProofLine): Deal[] {
  if (!claimed || !forward || !('original' in forward) || !asksApproval(forward.original.content)) return [];
  const { original, trusted, namesakes } = forward;
  const who = ({ from: { id, name }, key }: Signing, capital = 'S'): string => {
    const called = namesakes.includes(id) ? `${quoted(name)} (key ${key.slice(0, 16)})` : quoted(name);
    return trusted.includes(id) ? called : `${capital}omeone who signs as ${called}`;
  };
  const answers = original.answers.map((each): Outcome => {
    const { answer, current, doubt, from } = each;
    const isPlain = current && !doubt && (answer === 'approved' || answer === 'declined');
    return {
      tone: isPlain ? answer : 'caution',
      vouched: trusted.includes(from.id),
      sentence: `${who(each)} ${DEEDS[answer]} ${current ? 'it' : 'an earlier wording'}.`,
      ...(doubt && { more: `That is ${doubt.standing}, since the key has been given up.` }),
    };
  });
  const cautions = [
    original.versions.some(({ doubt }) => doubt) && 'The key that signed the request has been given up.',
    original.withdrawal && 'The request was withdrawn.',
    'A forward shows what was signed, not that nothing else was. Only a proof of that chat does.',
  ];
  const media = mediaOf(original.content);
  return [
    {
      line,
      sentence: `${telling.who(claimed)} passed on this request, which ${who(original, 's')} made in another chat:`,
      file: media && visibleLine(media.name ?? 'unnamed'),
      words: textOf(original.content),
      outcomes: [
        ...answers,
        ...cautions.flatMap((sentence) => (sentence ? ({ tone: 'caution', sentence } as const) : [])),
      ],
    },
  ];
}
