import type { Key, Query } from './Store.ts';

/** Values in the order of their keys, which are distinct. */
export class SortedIndex<V> {
  readonly #items: { key: Key; value: V }[] = [];

  get(key: Key): V | undefined {
    return this.range({ from: key, to: key })[0];
  }

  set(key: Key, value: V): void {
    const start = this.#bound(key, false);
    this.#items.splice(start, this.#bound(key, true) - start, { key, value });
  }

  delete(key: Key): void {
    const start = this.#bound(key, false);
    this.#items.splice(start, this.#bound(key, true) - start);
  }

  range({ from, to, reverse = false, limit = Infinity }: Query): V[] {
    const start = from === undefined ? 0 : this.#bound(from, false);
    const end = to === undefined ? this.#items.length : this.#bound(to, true);
    const items = reverse
      ? this.#items.slice(Math.max(start, end - limit), end).reverse()
      : this.#items.slice(start, Math.min(end, start + limit));
    return items.map(({ value }) => value);
  }

  /** How many items sort before the key, with or without the one equal to it. */
  #bound(key: Key, inclusive: boolean): number {
    let low = 0;
    let high = this.#items.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const order = compare(this.#items[middle]?.key ?? key, key);
      if (order < 0 || (inclusive && order === 0)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

const rank = (key: Key): number => (typeof key === 'number' ? 0 : typeof key === 'string' ? 1 : 2);

function compare(a: Key, b: Key): number {
  if (rank(a) !== rank(b)) return rank(a) - rank(b);
  if (!Array.isArray(a) || !Array.isArray(b)) return a < b ? -1 : a > b ? 1 : 0;
  for (const [index, part] of a.entries()) {
    const other = b[index];
    const order = other === undefined ? 1 : compare(part, other);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}
