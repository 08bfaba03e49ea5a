import { isComposed, isMessage, rosterOf } from '../../messages/body.ts';
import { hasFinding } from '../../messages/verdict.ts';
import { quoted } from '../../messages/visible.ts';
import { byWorth, counts } from '../../rules/dating.ts';
import type { CheckedProof } from '../checkProof.ts';
import { grouped } from '../grouped.ts';
import type { ProofLine } from '../LineCheck.ts';
import { dealsIn, type Deal } from './deals.ts';
import { forwardedDeal } from './forwardedDeal.ts';
import { listed, Telling, type Voice } from './Telling.ts';

/** What an intact proof shows, in plain sentences. */
export interface Account {
  about: string;
  /** Findings that change what it shows. */
  cautions: string[];
  deals: Deal[];
  /** By when it is witnessed. */
  when: string[];
  /** Whether there is reason to believe who signed, and how to find out. */
  who: string[];
  /** What was withheld, or lies outside it. */
  outside: string[];
}

const CAUTIONS = [
  ...['key-retired', 'forked', 'key-shared', 'key-unconfirmed', 'retirement-unwitnessed'],
  ...['same-name', 'other-name', 'time-contradicted', 'forged-forward', 'revoked'],
];
const MAX_CAUTIONS = 10;

/** Nothing for a proof that is not intact: what is left of that is no account of anything. */
export function accountOf(proof: CheckedProof, voice: Voice): Account | undefined {
  const { integrity, findings } = proof.verdict;
  if (integrity !== 'intact') return undefined;
  const telling = new Telling(proof, voice);
  const said = proof.lines.filter(({ claimed, void: none }) => claimed && !none && isMessage(claimed.type));
  const disowned = new Set(proof.lines.flatMap(({ line, dispute }) => (dispute ? line : [])));
  const cautions = findings.flatMap(({ code, message, line = 0 }) =>
    CAUTIONS.includes(code) || (code === 'witnessed-before-retirement' && disowned.has(line)) ? message : [],
  );
  const more = cautions.length - MAX_CAUTIONS;
  const deals = [
    ...proof.requests.flatMap((request) => dealsIn(telling, request)),
    ...said.flatMap((each) => forwardedDeal(telling, each)),
  ];
  return {
    about: about(proof, said) + (deals.length > 0 ? '' : ' It shows no request for approval.'),
    cautions:
      more > 1
        ? [...cautions.slice(0, MAX_CAUTIONS), `There are ${more} more among the findings.`]
        : cautions,
    deals,
    when: when(telling, said),
    who: who(telling),
    outside: outside(proof),
  };
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function about({ lines, verdict }: CheckedProof, said: readonly ProofLine[]): string {
  const { claimed: last, content } = lines.findLast((each) => each.content) ?? lines[0] ?? {};
  if (!last) return '';
  const where =
    last.to.roster === undefined
      ? `between ${quoted(last.from.name)} and ${quoted(last.to.name)}`
      : `in the group ${quoted(rosterOf(content)?.name ?? last.to.name)}`;
  const extent = hasFinding(verdict, 'range') ? 'part of a conversation' : 'a conversation';
  const messages = counted(said.filter(({ claimed }) => isComposed(claimed?.type ?? '')).length, 'message');
  return `This is ${extent} ${where}, with ${messages}.`;
}

function when(telling: Telling, said: readonly ProofLine[]): string[] {
  const dated = said.flatMap(({ witnessed }) => witnessed ?? []).sort(byWorth);
  const trusted = dated.filter(counts);
  const seen = telling.witnessed({ witnessed: trusted.at(-1) });
  const doubted = dated.findLast((each) => !counts(each));
  const extent = trusted.length === said.length ? 'All of it' : 'Part of it';
  const several = new Set(trusted.map(({ witness }) => witness)).size > 1 ? ', or earlier by another' : '';
  const sentences = seen ? [`${extent} was ${seen}${several}.`] : [];
  if (trusted.length < said.length)
    sentences.push(`${seen ? 'The other times' : 'The times'} are only the signers’ own claims.`);
  if (!doubted) return sentences;
  const { name, doubt, refused } = doubted.witness;
  const lead = `A timestamp in the name of ${quoted(name)} gives ${telling.voice.time(doubted.time)}, but it does not count`;
  return [
    ...sentences,
    refused
      ? `${lead}. ${doubt ?? ''}`
      : `${lead} until you trust that witness. Get its certificate from whoever runs it, and ${telling.voice.giveCertificate}.`,
  ];
}

function who(telling: Telling): string[] {
  const { proof, voice } = telling;
  const { signers, findings } = proof.verdict;
  const spoke = new Set(proof.lines.map(({ claimed }) => claimed?.key));
  const kinds = grouped(
    signers.filter(({ fingerprint }) => spoke.has(fingerprint)),
    ({ trusted, certifiedBy }) => trusted && (certifiedBy ?? true),
  );
  const sentences = [...kinds]
    .sort(([a], [b]) => Number(!a) - Number(!b))
    .map(([reason, some]) => {
      const names = [...new Set(some.map((each) => telling.name(each)))];
      const [one, all] = [names.length === 1, listed(names)];
      if (!reason)
        return `Nothing shows yet who ${all} really ${one ? 'is' : 'are'}: anyone can make a key under any name. Ask ${one ? 'them for their' : 'each for their'} fingerprint, and ${voice.giveKey}.`;
      const why =
        reason === true
          ? `you trust their ${one ? 'key' : 'keys'}`
          : `${quoted(reason)}, whom you trust, has certified them`;
      return `You have reason to believe who ${all} ${one ? 'is' : 'are'}: ${why}.`;
    });
  const unused = findings.flatMap(({ code, message }) => (code === 'key-unused' ? message : []));
  return [...sentences, ...unused.slice(0, 5)];
}

function outside({ lines, verdict }: CheckedProof): string[] {
  const withheld = lines.filter(
    (each) => each.withheld && !each.void && each.claimed?.type !== 'receipt',
  ).length;
  const ifFound = (code: string, sentence: string): string[] => (hasFinding(verdict, code) ? [sentence] : []);
  return [
    ...(withheld > 0 ? [`The content of ${counted(withheld, 'message')} is withheld or erased.`] : []),
    ...ifFound('range', 'What was said before the first message here is not in it.'),
    ...ifFound(
      'early',
      'Some messages crossed with someone’s joining. An edit, withdrawal or answer from then may be missing.',
    ),
    ...ifFound('roster-outside', 'It does not show who was in the group all along.'),
    'More may have been said after the last message. No proof can rule that out.',
  ];
}
