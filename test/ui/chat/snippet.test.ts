import { expect, test } from 'vitest';
import { snippet } from '../../../src/ui/chat/list/snippet.ts';

test.each([
  ['Le Café de Flore', 'CAFE', ['Le ', 'Café', ' de Flore']],
  ['Große Straße', 'strasse', ['Große ', 'Straße', '']],
  [`${'x'.repeat(40)}合同已签`, '合同', ['x'.repeat(40), '合同', '已签']],
  [`${'x'.repeat(60)}合同`, '合同', [`…${'x'.repeat(20)}`, '合同', '']],
  [`${'👩‍🔬'.repeat(9)}ab`, 'ab', [`…${'👩‍🔬'.repeat(4)}`, 'ab', '']],
  [
    `We had unfortunately misunderstood the order ${'regardless '.repeat(20)}`,
    'order',
    ['…unfortunately misunderstood the ', 'order', ` ${'regardless '.repeat(14)}…`],
  ],
])('a snippet of %j marks %j as it was written', (text, query, parts) => {
  expect(snippet(text, query)).toEqual(parts);
});
