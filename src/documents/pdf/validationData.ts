import { PdfStream } from '@libpdf/core';
import { toBytes, type Bytes } from '../../crypto/bytes.ts';
import { Unsupported } from '../Examination.ts';
import type { Revision } from './Revision.ts';

const MAX_ITEMS = 200;

export interface ValidationData {
  certificates: Bytes[];
  crls: Bytes[];
}

/** What the document security store holds. Anyone can add to it, so nothing in it is trusted. */
export function validationData(revision: Revision): ValidationData {
  const store = revision.dict(revision.catalog?.get('DSS'));
  const read = (key: string): Bytes[] => {
    const items = revision.list(store?.get(key));
    if (items.length > MAX_ITEMS)
      throw new Unsupported(`This PDF carries more than ${MAX_ITEMS} certificates or revocation lists.`);
    return [...new Set(items.map((item) => revision.resolve(item)))]
      .filter((item) => item instanceof PdfStream)
      .map((stream) => toBytes(stream.getDecodedData()));
  };
  return { certificates: read('Certs'), crls: read('CRLs') };
}
