import { PdfArray, PdfDict, PdfStream, type PdfObject } from '@libpdf/core';
import { sameBytes } from '../../crypto/bytes.ts';
import { Unsupported } from '../Examination.ts';
import { inherited, type Revision } from './Revision.ts';
import { isSignatureField } from './signatures.ts';
import type { Signing } from './Signing.ts';

/** What a difference is in. Inside `content` every entry counts, whatever else the object is used as. */
export type Zone = 'content' | 'pages' | 'annotations' | 'fields' | 'other';

type Value = PdfObject | undefined;

/** Steps left for the whole file. */
export interface Budget {
  steps: number;
}

const DRAWN = new Set(['Contents', 'Resources', 'MediaBox', 'CropBox', 'Rotate', 'UserUnit', 'Group']);
const SET_BY_SIGNING = new Set(['V', 'AP', 'AS', 'F', 'Ff', 'MK', 'DA']);
const NOT_SHOWN = new Set(['DSS', 'Extensions', 'Version', 'Metadata']);

/**
 * Walks two revisions side by side from their catalogs. It follows what a reader follows, not the list of new
 * objects, so it also sees an old hidden object brought into use by nothing but a cross-reference.
 */
export class Comparison {
  /** For each zone that differs beyond signing, the first entry found to differ. */
  readonly differences = new Map<Zone, string>();
  readonly #old: Revision;
  readonly #now: Revision;
  readonly #signing: Signing;
  readonly #budget: Budget;
  readonly #pages: Set<PdfDict>;
  readonly #fields: Set<PdfDict>;
  readonly #unsigned: Set<PdfDict>;
  readonly #seen = new Set<string>();
  readonly #pending: { was: Value; is: Value; zone: Zone; key: string }[] = [];

  constructor(old: Revision, now: Revision, signing: Signing, budget: Budget) {
    this.#old = old;
    this.#now = now;
    this.#signing = signing;
    this.#budget = budget;
    this.#pages = new Set(old.pageTree.map(({ dict }) => dict));
    this.#fields = new Set(old.fields.map(({ dict }) => dict));
    const empty = old.fields.filter(
      (node) => isSignatureField(old, node) && !old.resolve(inherited(node, 'V')),
    );
    this.#unsigned = new Set(empty.map(({ dict }) => dict));
    this.#expect(old.trailer.get('Root'), now.trailer.get('Root'), 'other', 'Root');
    this.#expect(old.trailer.get('Encrypt'), now.trailer.get('Encrypt'), 'other', 'Encrypt');
    for (let next; (next = this.#pending.pop());) this.#compare(next.was, next.is, next.zone, next.key);
  }

  #spend(steps: number): void {
    if ((this.#budget.steps -= steps) < 0)
      throw new Unsupported('The revisions of this PDF hold too much to compare: over 5 million values.');
  }

  #expect(was: Value, is: Value, zone: Zone, key: string): void {
    this.#spend(1);
    this.#pending.push({ was, is, zone, key });
  }

  #differ(zone: Zone, key: string): void {
    if (!this.differences.has(zone)) this.differences.set(zone, key);
  }

  #compare(before: Value, after: Value, zone: Zone, key: string): void {
    if (before?.type === 'ref' && after?.type === 'ref') {
      const pair = `${zone} ${before.toString()} ${after.toString()}`;
      // Equal objects are not interchangeable: a layer, for one, is shown or hidden by its identity.
      if (before.toString() !== after.toString()) this.#differ('other', key);
      if (this.#seen.has(pair)) return;
      this.#seen.add(pair);
    }
    const was = this.#old.resolve(before);
    const is = this.#now.resolve(after);
    if (was instanceof PdfArray && is instanceof PdfArray && was.length === is.length) {
      for (let index = 0; index < was.length; index++) this.#expect(was.at(index), is.at(index), zone, key);
    } else if (was instanceof PdfDict && is instanceof PdfDict && was.type === is.type) {
      if (was instanceof PdfStream && is instanceof PdfStream && !this.#same(was.data, is.data))
        this.#differ(zone, key);
      for (const each of keysOf(was, is)) this.#entry(was, is, zone, each);
    } else if (was?.type === 'string' && is?.type === 'string') {
      if (!this.#same(was.bytes, is.bytes)) this.#differ(zone, key);
    } else if (was && is && 'value' in was && 'value' in is) {
      if (was.value !== is.value) this.#differ(zone, key);
    } else if (was || is) this.#differ(zone, key);
  }

  #same(one: Uint8Array, other: Uint8Array): boolean {
    this.#spend(one.length >> 10);
    return sameBytes(one, other);
  }

  #entry(was: PdfDict, is: PdfDict, zone: Zone, key: string): void {
    const expect = (within: Zone): void => this.#expect(was.get(key), is.get(key), within, key);
    if (zone === 'content') return expect(zone);
    if (this.#pages.has(was)) {
      if (key === 'Annots') return this.#grown(was.get(key), is.get(key), 'annotations', key);
      return expect(DRAWN.has(key) ? 'content' : key === 'Kids' || key === 'Count' ? 'pages' : 'other');
    }
    if (was === this.#old.catalog) {
      if (NOT_SHOWN.has(key)) return;
      if (key === 'AcroForm') return this.#expect(this.#old.form, this.#now.form, 'other', key);
      return expect(key === 'Pages' ? 'pages' : 'other');
    }
    if (was === this.#old.form) {
      if (key === 'Fields') return this.#grown(was.get(key), is.get(key), 'other', key);
      if (key === 'DR') return this.#extended(was.get(key), is.get(key), 2);
      if (key === 'SigFlags' || (key === 'DA' && !was.has(key))) return;
      return expect('other');
    }
    if (this.#fields.has(was)) {
      if (SET_BY_SIGNING.has(key) && this.#unsigned.has(was) && this.#signing.filled.has(is)) return;
      if (key === 'Kids') return this.#grown(was.get(key), is.get(key), 'other', key);
      return expect(['V', 'AP', 'AS', 'Rect'].includes(key) ? 'fields' : 'other');
    }
    expect(zone);
  }

  /** A list that may gain signature fields, and must otherwise keep its items and their order. */
  #grown(before: Value, after: Value, zone: Zone, key: string): void {
    const was = this.#old.list(before);
    const is = this.#now.list(after);
    this.#spend(was.length + is.length);
    const known = new Set(was.flatMap((item) => (item.type === 'ref' ? [item.toString()] : [])));
    const kept = is.filter((item) => {
      const dict = item.type === 'ref' && !known.has(item.toString()) && this.#now.dict(item);
      return !dict || !this.#signing.addable.has(dict);
    });
    if (kept.length !== was.length) this.#differ(zone, key);
    else was.forEach((item, index) => this.#expect(item, kept[index], zone, key));
  }

  /** The form's resources, to which signing programs add their fonts. */
  #extended(before: Value, after: Value, depth: number): void {
    if (!before && this.#signing.filled.size > 0) return;
    const was = this.#old.dict(before);
    const is = this.#now.dict(after);
    if (depth === 0 || !was || !is) return this.#expect(before, after, 'other', 'DR');
    const keys = keysOf(was, is);
    this.#spend(keys.size);
    for (const key of keys) this.#extended(was.get(key), is.get(key), depth - 1);
  }
}

function keysOf(one: PdfDict, other: PdfDict): Set<string> {
  return new Set([...one.keys(), ...other.keys()].map(({ value }) => value));
}
