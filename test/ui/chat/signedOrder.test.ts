import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FURTHEST, signedOrder } from '../../../src/ui/session/chat/signedOrder.ts';

/** What is shown of statements that came in this order. */
function shown(statements) {
  const placed = statements.map((each, index) => ({ ...each, position: index + 1 }));
  const items = placed.flatMap(({ id, links, time, type = 'text', position }) =>
    type === 'receipt'
      ? []
      : { position, verified: { id, statement: { type, time, prev: null, seen: links } } },
  );
  const unshown = placed.filter(({ type }) => type === 'receipt');
  return signedOrder(items, unshown).items.map(({ verified }) => verified.id);
}

test('however messages come, and whatever times they claim, the order is one and puts none before what it had seen', () => {
  const step = fc.record({
    time: fc.constantFrom('1', '2', '3', '4'),
    type: fc.constantFrom('text', 'text', 'receipt'),
    links: fc.array(fc.nat(), { maxLength: 2 }),
    delay: fc.nat(100),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: FURTHEST, size: 'max' }), (steps) => {
      const signed = steps.map((each, index) => ({
        ...each,
        id: `id${index}`,
        links: index ? each.links.map((link) => `id${link % index}`) : [],
      }));
      const came = [];
      const isReady = (each) =>
        !came.includes(each) && each.links.every((id) => came.some((one) => one.id === id));
      while (came.length < signed.length)
        came.push(signed.filter(isReady).sort((a, b) => a.delay - b.delay)[0]);

      const order = shown(came);
      expect(order).toEqual(shown(signed));
      const seenBy = (id) =>
        signed.find((each) => each.id === id).links.flatMap((link) => [link, ...seenBy(link)]);
      for (const [index, id] of order.entries())
        expect(order.slice(index).filter((later) => seenBy(id).includes(later))).toEqual([]);
    }),
    { numRuns: 300 },
  );
});

test('a backdated message cannot bury itself in old history, or pass a change to the group', () => {
  const run = (length) =>
    Array.from({ length }, (_, n) => ({ id: `m${n}`, time: '5', links: [`m${n - 1}`] }));
  const backdated = { id: 'x', time: '1', links: [] };
  expect(shown([...run(FURTHEST), backdated]).at(0)).toBe('x');
  expect(shown([...run(FURTHEST + 1), backdated]).at(-1)).toBe('x');
  expect(shown([{ id: 'r', type: 'roster', time: '5', links: [] }, ...run(1), backdated])).toEqual([
    'r',
    'x',
    'm0',
  ]);
});
