import { PDF, PdfArray, PdfDict, PdfNumber, type PdfObject } from '@libpdf/core';
import type { Bytes } from '../../crypto/bytes.ts';
import { Unsupported } from '../Examination.ts';

const MAX_TREE_NODES = 100_000;
const MAX_TREE_DEPTH = 64;

/** A node of the page tree or of the form, which takes the entries it lacks from the nodes above it. */
export interface TreeNode {
  dict: PdfDict;
  parent?: TreeNode;
}

/** A PDF as it stood when its first so many bytes were the whole file. */
export class Revision {
  readonly bytes: Bytes;
  readonly trailer: PdfDict;
  readonly encrypted: boolean;
  readonly catalog: PdfDict | undefined;
  readonly form: PdfDict | undefined;
  readonly #pdf: PDF;
  #fields?: TreeNode[];
  #pageTree?: TreeNode[];

  private constructor(bytes: Bytes, pdf: PDF) {
    this.bytes = bytes;
    this.#pdf = pdf;
    this.trailer = pdf.context.info.trailer;
    this.encrypted = this.trailer.has('Encrypt');
    this.catalog = this.dict(this.trailer.get('Root'));
    this.form = this.encrypted ? undefined : this.dict(this.catalog?.get('AcroForm'));
  }

  /** Readers repair a broken file in different ways, so a repaired one must never be used to compare. */
  static async read(bytes: Bytes, { repair = false } = {}): Promise<Revision> {
    return new Revision(bytes, await PDF.load(bytes, { lenient: repair }));
  }

  /** In PDF, null, a missing entry and a reference to nothing all mean the same. */
  resolve(value: PdfObject | undefined): PdfObject | undefined {
    const object = value?.type === 'ref' ? this.#pdf.getObject(value) : value;
    if (object?.type === 'ref') throw new Error('An object is only a reference to another.');
    return object && object.type !== 'null' ? object : undefined;
  }

  dict(value: PdfObject | undefined): PdfDict | undefined {
    const object = this.resolve(value);
    return object instanceof PdfDict ? object : undefined;
  }

  list(value: PdfObject | undefined): PdfObject[] {
    const object = this.resolve(value);
    return object instanceof PdfArray ? object.toArray() : [];
  }

  name(value: PdfObject | undefined): string | undefined {
    const object = this.resolve(value);
    return object?.type === 'name' ? object.value : undefined;
  }

  number(value: PdfObject | undefined): number {
    const object = this.resolve(value);
    return object instanceof PdfNumber ? object.value : NaN;
  }

  get fields(): TreeNode[] {
    return (this.#fields ??= this.#tree(this.list(this.form?.get('Fields'))));
  }

  get pageTree(): TreeNode[] {
    return (this.#pageTree ??= this.#tree([this.catalog?.get('Pages')]));
  }

  #tree(roots: (PdfObject | undefined)[]): TreeNode[] {
    const nodes = new Map<PdfDict, TreeNode>();
    let visits = 0;
    const visit = (value: PdfObject | undefined, parent: TreeNode | undefined, depth: number): void => {
      if (++visits > MAX_TREE_NODES || depth > MAX_TREE_DEPTH)
        throw new Unsupported('This PDF has over 100,000 pages or form fields, or nests them over 64 deep.');
      const dict = this.dict(value);
      if (!dict || nodes.has(dict)) return;
      const node = { dict, parent };
      nodes.set(dict, node);
      for (const kid of this.list(dict.get('Kids'))) visit(kid, node, depth + 1);
    };
    for (const root of roots) visit(root, undefined, 0);
    return [...nodes.values()];
  }
}

export function inherited(node: TreeNode | undefined, key: string): PdfObject | undefined {
  return node && (node.dict.get(key) ?? inherited(node.parent, key));
}
