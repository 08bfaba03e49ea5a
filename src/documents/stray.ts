import type { Bytes } from '../crypto/bytes.ts';
import { isDer } from '../crypto/isDer.ts';
import { savedText } from '../crypto/savedText.ts';
import { parseDer } from './asn1.ts';
import type { Examination } from './Examination.ts';
import { isBlank } from './rawBytes.ts';

/** Anyone can put a signed block into another file, which must not then pass as signed. */
export function noteStray(bytes: Bytes, exam: Examination): void {
  if (isDer(bytes)) {
    if (!isBlank(bytes.subarray(parseDer(bytes).encoded.length)))
      exam.fault(
        'unchecked',
        'appended',
        'Something that is not signed follows the signed data in this file.',
      );
    return;
  }
  const [first = '', ...rest] = savedText(bytes).split('-----BEGIN ');
  const outside = [
    first,
    ...rest.map((block) => /-----END [A-Z0-9 ]{3,40}-----([^]*)/.exec(block)?.[1] ?? ''),
  ];
  if (rest.length > 0 && outside.join('').trim()) noteUnsignedText(exam);
}

export function noteUnsignedText(exam: Examination): void {
  exam.note(
    'partly-signed',
    'This file also holds text outside the signed part, which anyone could have written.',
  );
}
