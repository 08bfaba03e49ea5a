import { headline } from '../messages/headline.ts';
import { whyTrusted, type Signer } from '../messages/verdict.ts';
import { quoted, visibleLine } from '../messages/visible.ts';
import { describeSecond, type Examined } from '../server/checking/evidence.ts';

type Account = NonNullable<Examined['account']>;

const MOST = { deals: 50, lines: 40, characters: 4000 };

export const VOICE = {
  time: describeSecond,
  giveKey: 'give it with --trust',
  giveCertificate: 'give that with --trust',
};

/** The answer first, then the keys and line numbers. */
export function verdictText({ verdict, account, hasPage }: Examined): string[] {
  const { integrity, trust, signers, findings } = verdict;
  return [
    headline(verdict),
    '',
    ...(account ? accountLines(account, !!hasPage) : []),
    `integrity: ${integrity}`,
    `trust: ${trust}`,
    ...signers.flatMap(signerLines),
    '',
    ...findings.map(({ code, message }) => `${code}: ${message}`),
  ];
}

function accountLines({ about, cautions, deals, when, who, outside }: Account, hasPage: boolean): string[] {
  const earlier = deals.length - MOST.deals;
  const paragraphs = [
    [about, ...cautions.map((each) => `Take care: ${each}`)],
    earlier > 0
      ? [
          `Only the last ${MOST.deals} of ${deals.length} requests follow. The findings below have every answer.`,
        ]
      : [],
    ...deals.slice(-MOST.deals).map(dealLines),
    when,
    who,
    [
      ...outside,
      ...(hasPage
        ? ['To read the conversation, open conversation.html in the proof. That page was checked too.']
        : []),
    ],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? [...lines, ''] : []));
}

/** Each line of someone's words stands behind a bar, so that none can pass for one of ours. */
function dealLines({ line, sentence, file, words = '', outcomes }: Account['deals'][number]): string[] {
  const all = words === '' ? [] : words.slice(0, MOST.characters).split(/\r?\n/);
  const isCut = words.length > MOST.characters || all.length > MOST.lines;
  return [
    sentence,
    ...(file === undefined ? [] : [`  The file ${file}`]),
    ...all
      .slice(0, MOST.lines)
      .flatMap(wrapped)
      .map((each) => `  | ${each}`),
    ...(isCut ? [`  That is only its start. Read all of it, on line ${line} of the proof.`] : []),
    ...outcomes.map((outcome) => [outcome.sentence, outcome.more].filter(Boolean).join(' ')),
  ];
}

/** A terminal would wrap a long line to where there is no bar. */
function wrapped(line: string): string[] {
  return visibleLine(line).match(/.{1,72}(?: |$)|.{1,72}/gu) ?? [''];
}

function signerLines({
  name,
  fingerprint,
  trusted,
  trustedThrough,
  certifiedBy,
  covers,
  claimedTime,
  timestampedTime,
}: Signer): string[] {
  const facts = {
    'trusted because':
      trustedThrough &&
      `${whyTrusted({ fingerprint, trustedThrough, certifiedBy })}${trustedThrough === fingerprint ? '' : ` ${trustedThrough}`}`,
    'certified by': certifiedBy && quoted(certifiedBy),
    covers,
    'claimed time': claimedTime,
    'timestamped time': timestampedTime,
  };
  return [
    `signer: ${fingerprint} ${quoted(name)}${trusted ? ' (trusted)' : ''}`,
    ...Object.entries(facts).flatMap(([label, value]) => (value ? `  ${label}: ${value}` : [])),
  ];
}
