import {
  BitString,
  Constructed,
  fromBER,
  Integer,
  ObjectIdentifier,
  OctetString,
  type AsnType,
  type FromBerOptions,
} from 'asn1js';
import { concat, toBytes, type Bytes } from '../bytes.ts';
import { toBigInt } from './RsaNumbers.ts';

/** A parsed ASN.1 value. Each way of reading it throws if it is something else. */
export class Der {
  readonly #node: AsnType;

  static parse(bytes: Uint8Array, limits?: FromBerOptions): Der {
    const { offset, result } = fromBER(bytes, limits);
    if (offset === -1) throw new Error(result.error);
    return new Der(result);
  }

  private constructor(node: AsnType) {
    this.#node = node;
  }

  get children(): Der[] {
    return this.#node instanceof Constructed
      ? this.#node.valueBlock.value.map((child) => new Der(child))
      : [];
  }

  /** Such as `16`, or `[0]` for a context tag. */
  get tag(): string {
    const { tagClass, tagNumber } = this.#node.idBlock;
    return tagClass === 1 ? String(tagNumber) : `[${tagNumber}]`;
  }

  /** The tags of the children, such as `2 16 4`. */
  get shape(): string {
    return this.children.map(({ tag }) => tag).join(' ');
  }

  /** Exactly as it was read, with its tag and length. */
  get encoded(): Bytes {
    return toBytes(this.#node.valueBeforeDecodeView);
  }

  at(...path: number[]): Der {
    return path.reduce<Der>((parent, index) => parent.children[index] ?? fail('a further field'), this);
  }

  oid(): string {
    return this.#node instanceof ObjectIdentifier ? this.#node.getValue() : fail('an identifier');
  }

  integer(): bigint {
    return this.#node instanceof Integer ? toBigInt(this.#node.valueBlock.valueHexView) : fail('an integer');
  }

  /** The content of an octet or bit string, also one that comes in parts or under a context tag. */
  bytes(): Bytes {
    const node = this.#node;
    if (node instanceof OctetString) return new Uint8Array(node.getValue());
    if (node instanceof BitString) return toBytes(node.valueBlock.valueHexView);
    if (node instanceof Constructed) return concat(this.children.map((part) => part.bytes()));
    return 'valueHexView' in node.valueBlock ? toBytes(node.valueBlock.valueHexView) : fail('bytes');
  }
}

function fail(wanted: string): never {
  throw new Error(`Expected ${wanted}`);
}
