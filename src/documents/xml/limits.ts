import { Unsupported } from '../Examination.ts';

const LIMITS = {
  bytes: 32_000_000,
  'elements and attributes': 200_000,
  'tags and comments': 400_000,
  'levels of nesting': 100,
  'attributes on one element': 256,
  'namespace declarations in scope': 128,
  'characters in a namespace name': 512,
  'inclusive prefixes in one list': 128,
  signatures: 32,
  'references in one signature': 64,
  'keys, certificates and CRLs': 128,
  'nodes in all its signed parts': 1_000_000,
  'bytes in all its signed parts': 100_000_000,
};

export type Measure = keyof typeof LIMITS;

export function limit(measure: Measure, count: number): void {
  if (count <= LIMITS[measure]) return;
  const most = LIMITS[measure].toLocaleString('en');
  throw new Unsupported(`An XML file with more than ${most} ${measure} is not checked.`);
}

/** Running totals for one file. */
export class Budget {
  readonly #spent = new Map<Measure, number>();

  spend(measure: Measure, count: number): void {
    const total = (this.#spent.get(measure) ?? 0) + count;
    this.#spent.set(measure, total);
    limit(measure, total);
  }
}
