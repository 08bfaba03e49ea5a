import type { Name } from '@peculiar/asn1-x509';

export const COMMON_NAME = '2.5.4.3';

const LABELS = new Map([
  [COMMON_NAME, 'CN'],
  ['2.5.4.10', 'O'],
  ['2.5.4.11', 'OU'],
  ['2.5.4.6', 'C'],
  ['2.5.4.7', 'L'],
  ['2.5.4.8', 'ST'],
  ['2.5.4.5', 'serialNumber'],
  ['1.2.840.113549.1.9.1', 'email'],
]);

function fieldsOf(name: Name): [type: string, value: string][][] {
  return Array.from(name, (rdn) => Array.from(rdn, ({ type, value }) => [type, value.toString()]));
}

/** Equal for names that RFC 5280 calls the same: whatever their case, spacing or type of string. */
export function nameId(name: Name): string {
  const folded = (text: string): string => text.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
  return JSON.stringify(
    fieldsOf(name).map((rdn) => rdn.map(([type, value]) => `${type}=${folded(value)}`).sort()),
  );
}

/** Every field, each with its label. */
export function nameFields(name: Name): [label: string, value: string][] {
  return fieldsOf(name)
    .flat()
    .map(([type, value]) => [LABELS.get(type) ?? type, value]);
}

export function shortName(name: Name): string {
  const fields = nameFields(name);
  const common = fields.findLast(([label]) => label === 'CN')?.[1];
  return common ?? (fields.map((field) => field.join('=')).join(', ') || 'no name');
}
