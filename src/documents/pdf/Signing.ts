import type { PdfDict, PdfObject } from '@libpdf/core';
import { inherited, type Revision, type TreeNode } from './Revision.ts';
import { isSignatureField, TIMESTAMP, type Signature } from './signatures.ts';

/** The fields and widgets that the act of signing may add to a revision, or fill in. */
export class Signing {
  /** Those that hold the new signature. */
  readonly filled = new Set<PdfDict>();
  /** Those, with signature fields that show nothing and groups of only such fields. */
  readonly addable = new Set<PdfDict>();
  readonly #revision: Revision;

  /** `signature` is the one that closes the revision. An older one cannot excuse a new widget. */
  constructor(revision: Revision, signature: Signature | undefined) {
    this.#revision = revision;
    for (const node of revision.fields.toReversed()) {
      const { dict } = node;
      const kids = revision.list(dict.get('Kids')).map((kid) => revision.dict(kid));
      const value = revision.resolve(inherited(node, 'V'));
      const ours = isSignatureField(revision, node);
      const hidden = this.#area(dict.get('Rect')) === 0;
      // Anyone can get a timestamp, so nobody would answer for what it showed.
      if (ours && signature && value === signature.dict && (hidden || signature.format !== TIMESTAMP))
        this.filled.add(dict);
      const harmless = this.filled.has(dict) || (hidden && !value && (ours || kids.length > 0));
      const subtype = revision.name(dict.get('Subtype')) ?? 'Widget';
      const inert = subtype === 'Widget' && !dict.has('A') && !dict.has('AA');
      if (harmless && inert && kids.every((kid) => kid && this.addable.has(kid))) this.addable.add(dict);
    }
  }

  /** Each page that the new signature is drawn on, from 1, and the share of it that is drawn over. */
  appearances(): { page: number; share: number }[] {
    const revision = this.#revision;
    const pages = revision.pageTree.filter(({ dict }) => !dict.has('Kids'));
    return pages.flatMap((node, index) => {
      const area = revision
        .list(node.dict.get('Annots'))
        .map((annotation) => revision.dict(annotation))
        .reduce((sum, dict) => sum + (dict && this.filled.has(dict) ? this.#area(dict.get('Rect')) : 0), 0);
      return area === 0 ? [] : [{ page: index + 1, share: area / this.#pageArea(node) }];
    });
  }

  #pageArea(page: TreeNode): number {
    const usLetter = 612 * 792;
    return this.#area(inherited(page, 'CropBox') ?? inherited(page, 'MediaBox')) || usLetter;
  }

  #area(rectangle: PdfObject | undefined): number {
    const corners = this.#revision.list(rectangle).slice(0, 4);
    const [left = 0, bottom = 0, right = 0, top = 0] = corners.map((value) => this.#revision.number(value));
    const area = Math.abs((right - left) * (top - bottom));
    return Number.isNaN(area) ? Infinity : area;
  }
}
