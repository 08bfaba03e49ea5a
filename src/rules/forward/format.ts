import * as v from 'valibot';
import { CountersignError } from '../../error.ts';
import { Sha256 } from '../../messages/canonical.ts';
import { SignedRecord } from '../../messages/Keyring.ts';

export const FORWARD_VERSION = 'countersign-forward/1';

/** These bound the work of reading one. `byOne` is for one signer's statements, which are compared in pairs. */
export const MOST = { statements: 300, byOne: 50, keys: 400, records: 200 };

const Carried = v.object({ statement: v.string(), signature: v.string(), body: v.string() });

const ForwardSchema = v.object({
  v: v.literal(FORWARD_VERSION),
  /** The original, then its edits in order, then its withdrawal and answers. */
  statements: v.array(Carried),
  /** A user's first is their main one, and any other is a rival. */
  histories: v.array(v.object({ user: Sha256, keys: v.array(v.string()), records: v.array(SignedRecord) })),
});

export type Carried = v.InferOutput<typeof Carried>;

/** The `forward` field of a body. */
export type Forward = v.InferOutput<typeof ForwardSchema>;

export function parseForward(value: unknown): Forward {
  if (v.is(v.object({ v: v.pipe(v.string(), v.regex(/^countersign-forward\/([2-9]|[1-9]\d+)$/)) }), value))
    throw new CountersignError('newer-version', 'It needs a newer version of Countersign.');
  const result = v.safeParse(ForwardSchema, value, { abortEarly: true });
  if (!result.success) throw new CountersignError('malformed-body', 'Its signatures cannot be read.');
  const { statements, histories } = result.output;
  if (
    statements.length > MOST.statements ||
    histories.length > MOST.keys ||
    histories.flatMap(({ keys }) => keys).length > MOST.keys ||
    histories.flatMap(({ records }) => records).length > MOST.records
  )
    throw tooMany();
  return result.output;
}

export function tooMany(): CountersignError {
  return new CountersignError('too-large', 'It has more edits, answers or keys than a forward can hold.');
}
