import { TABLES, type Table } from '../schema.ts';
import type { Key, Query } from '../Store.ts';
import type { Value } from './SqliteFile.ts';

const list = (columns: readonly string[], suffix = ''): string =>
  columns.map((name) => `"${name}"${suffix}`).join(', ');
const slots = (count: number): string => Array<string>(count).fill('?').join(', ');

/** The key first, then what the indexes need. They have no declared type, so numbers sort before strings. */
export function columnsOf(table: Table): string[] {
  const { key, indexes = {} } = TABLES[table];
  return [...new Set([key, ...Object.values(indexes).flatMap(({ columns }) => columns)])];
}

export const SCHEMA = (Object.keys(TABLES) as Table[])
  .flatMap((table) => {
    const { key, indexes = {} } = TABLES[table];
    return [
      `CREATE TABLE ${table} (${list(columnsOf(table))}, json TEXT NOT NULL, bytes BLOB, PRIMARY KEY ("${key}"));`,
      ...Object.entries(indexes).map(
        ([name, { columns, unique }]) =>
          `CREATE ${unique ? 'UNIQUE' : ''} INDEX ${table}_${name} ON ${table} (${list(sortedBy(table, name).slice(0, unique ? columns.length : undefined))});`,
      ),
    ];
  })
  .join('\n');

export const remove = (table: Table): string => `DELETE FROM ${table} WHERE "${TABLES[table].key}" = ?`;

export const insert = (table: Table): string =>
  `INSERT INTO ${table} VALUES (${slots(columnsOf(table).length + 2)})`;

/** The same rows in the same order as IndexedDB would give. */
export function select(what: string, table: Table, query: Query): [sql: string, values: Value[]] {
  const { index, from, to, reverse, limit = Infinity } = query;
  const columns = index === undefined ? [TABLES[table].key] : (TABLES[table].indexes?.[index]?.columns ?? []);
  const bounds = [bound(columns, from, 'from'), bound(columns, to, 'to')].flatMap((each) => each ?? []);
  const conditions = [...columns.map((name) => `"${name}" NOT NULL`), ...bounds.map(({ sql }) => sql)];
  const order = list(sortedBy(table, index), reverse ? ' DESC' : '');
  return [
    `SELECT ${what} FROM ${table} WHERE ${conditions.join(' AND ')} ORDER BY ${order} LIMIT ?`,
    [...bounds.flatMap(({ values }) => values), Number.isFinite(limit) ? limit : -1],
  ];
}

function sortedBy(table: Table, index: string | undefined): string[] {
  const { key, indexes = {} } = TABLES[table];
  return [...new Set([...(indexes[index ?? '']?.columns ?? []), key])];
}

/** A key that names only the first columns sorts before all rows that begin so, or after them if it ends in `LAST`. */
function bound(
  columns: readonly string[],
  key: Key | undefined,
  end: 'from' | 'to',
): { sql: string; values: Value[] } | undefined {
  if (key === undefined) return undefined;
  const parts = Array.isArray(key) && key.length > 0 ? key : [key];
  const values = parts.filter((part) => typeof part !== 'object');
  const isAfter = values.length < parts.length;
  if (values.length === 0) return end === 'to' ? undefined : { sql: 'false', values };
  const operator =
    end === 'from' ? (isAfter ? '>' : '>=') : isAfter || values.length === columns.length ? '<=' : '<';
  return { sql: `(${list(columns.slice(0, values.length))}) ${operator} (${slots(values.length)})`, values };
}
