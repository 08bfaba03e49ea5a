import * as v from 'valibot';
import { Count, parseCanonical, RandomId, Sha256, Time, type Format } from './canonical.ts';
import { isUsername } from './username.ts';

export const STATEMENT_VERSION = 'countersign/1';

export const Username = v.pipe(v.string(), v.check(isUsername));
export const PartySchema = v.strictObject({ name: Username, id: Sha256 });

/** A group also names the statement that holds its roster, or `null` in the statement that founds it. */
const RecipientSchema = v.strictObject({ ...PartySchema.entries, roster: v.optional(v.nullable(Sha256)) });

const TARGETED = ['edit', 'withdraw', 'reaction', 'answer'];
const UNTARGETED = ['text', 'voice', 'file', 'receipt', 'roster', 'leave'];

const StatementSchema = v.pipe(
  v.strictObject({
    v: v.literal(STATEMENT_VERSION),
    type: v.pipe(v.string(), v.regex(/^[a-z][a-z0-9-]{0,31}$/)),
    from: PartySchema,
    to: RecipientSchema,
    key: Sha256,
    device: RandomId,
    seq: v.pipe(Count, v.minValue(1)),
    prev: v.nullable(Sha256),
    seen: v.array(Sha256),
    /** What an edit, withdrawal, reaction or answer is about. It is here so that it outlives the body. */
    target: v.optional(Sha256),
    time: Time,
    body: Sha256,
  }),
  v.forward(
    v.check(({ seq, prev }) => (seq === 1) === (prev === null)),
    ['prev'],
  ),
  v.forward(
    v.check(({ type, target }) => !(target === undefined ? TARGETED : UNTARGETED).includes(type)),
    ['target'],
  ),
  v.forward(
    v.check(({ type, to }) => (type === 'roster' ? to.roster !== undefined : to.roster !== null)),
    ['to'],
  ),
);

export type Party = v.InferOutput<typeof PartySchema>;
export type Recipient = v.InferOutput<typeof RecipientSchema>;
export type Statement = v.InferOutput<typeof StatementSchema>;

const FORMAT: Format<Statement> = {
  name: 'statement',
  code: 'malformed-statement',
  maxLength: 100_000,
  schema: StatementSchema,
};

export function parseStatement(text: string): Statement {
  return parseCanonical(FORMAT, text);
}

/** A message as it travels and is stored. The statement and body are the exact text that was hashed. */
export interface Envelope {
  statement: string;
  signature: string;
  body: string;
  media?: Uint8Array;
}

export type Unsigned = Omit<Envelope, 'signature'>;
