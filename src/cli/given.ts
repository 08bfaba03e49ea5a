import { CountersignError, expected } from '../error.ts';
import { checkMediaSize } from '../messages/limits.ts';
import { quoted } from '../messages/visible.ts';
import { knowledgeFrom, together, type Given, type Knowledge } from '../server/checking/given.ts';
import { readKeyFile, readLimited } from './input.ts';

const FILES = { type: 'string', multiple: true } as const;
export const GIVEN_FLAGS = {
  trust: FILES,
  cert: FILES,
  crl: FILES,
  content: { type: 'string' },
  at: { type: 'string' },
} as const;

const WANTED = {
  trust: 'a key file or a fingerprint of 64 hex digits',
  cert: 'a file of certificates or OpenPGP keys',
  crl: 'a file of revocation lists',
};

type ListFlag = keyof typeof WANTED;
type Values = Partial<Record<ListFlag, string[]> & Record<'content' | 'at', string>>;

/** What the flags of `verify` say from outside the evidence. */
export async function readGiven(values: Values): Promise<Given> {
  const at = values.at === undefined ? new Date() : timeOf(values.at);
  const parts = (['trust', 'cert', 'crl'] as const).flatMap((flag) =>
    (values[flag] ?? []).map((value) => readFlag(flag, value)),
  );
  const knowledge = together(...(await Promise.all(parts)));
  return {
    ...knowledge,
    at,
    content: values.content === undefined ? undefined : await readLimited(values.content, checkMediaSize),
  };
}

async function readFlag(flag: ListFlag, value: string): Promise<Partial<Knowledge>> {
  try {
    return await knowledgeFrom(flag, value, () => readKeyFile(value));
  } catch (error) {
    const { code, message } = expected(error);
    throw new CountersignError(code, `--${flag} takes ${WANTED[flag]}. For ${quoted(value)}: ${message}`);
  }
}

/** With no zone it is UTC, so that a command means the same everywhere. */
function timeOf(text: string): Date {
  const [, day, clock = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ?? [];
  const time = new Date(`${day ?? ''}T${clock}${zone}`);
  // Date takes 30 February as a day in March.
  if (day && !Number.isNaN(time.getTime()) && new Date(day).toISOString().startsWith(day)) return time;
  throw new CountersignError(
    'usage',
    `--at takes a time such as 2020-01-01 or 2020-01-01T12:00:00Z, not ${quoted(text)}.`,
  );
}
