import canonicalize from 'canonicalize';
import fc from 'fast-check';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { parseBody } from '../../src/messages/body.ts';
import { parseCanonical } from '../../src/messages/canonical.ts';

const ANYTHING = { name: 'value', code: 'malformed-body', maxLength: 1e6, schema: v.unknown() };

function succeeds(work) {
  try {
    return work() !== false;
  } catch {
    return false;
  }
}

const isRead = (text) => succeeds(() => parseCanonical(ANYTHING, text));

test.each([
  ['{"10":1,"9":2}', true],
  ['{"9":2,"10":1}', false],
  ['{"a":[{"b":1,"a":2}]}', false],
  ['{"a":1,"a":1}', false],
  ['{"a":"\\\\ud800"}', true],
  ['{"a":"\\ud800"}', false],
  ['{"\\udc00":1}', false],
  ['{"a":"\ud800"}', false],
  ['{"a":"\\u00e9"}', false],
  ['{"😀":1,"\ufb33":2}', true],
  ['{"a":1e999}', false],
  ['{"a":-0}', false],
  ['{"a":1.0}', false],
  ['{"a": 1}', false],
])('whether %s is canonical: %s', (text, canonical) => {
  expect(isRead(text)).toBe(canonical);
});

test('text is read exactly if the RFC 8785 library would have written it', () => {
  const unit = fc.constantFrom('a', 'b', '1', '9', '\\', 'ud', '\n', '😀', '\ud800', '\ufb33');
  const values = fc.dictionary(fc.string({ unit, maxLength: 3 }), fc.jsonValue({ stringUnit: unit }));
  fc.assert(
    fc.property(values, (value) => {
      const texts = [JSON.stringify(value)];
      succeeds(() => texts.push(canonicalize(value)));
      for (const text of texts)
        expect(isRead(text)).toBe(succeeds(() => canonicalize(JSON.parse(text)) === text));
    }),
    { numRuns: 2000 },
  );
});

test('a body is read to a fixed depth, whatever the stack allows, and brackets in text do not count', () => {
  const body = (x) => `{"salt":"${'0'.repeat(32)}","text":"a","x":${x}}`;
  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
  for (const x of [nested(199), JSON.stringify(`\\"${'['.repeat(500)}`)])
    expect(parseBody('text', body(x)).text).toBe('a');
  expect(() => parseBody('text', body(nested(200)))).toThrow('nested more than 200');
});
