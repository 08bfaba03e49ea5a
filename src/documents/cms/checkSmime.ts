import PostalMime from 'postal-mime';
import { toBytes, type Bytes } from '../../crypto/bytes.ts';
import { encodingOf, savedText } from '../../crypto/savedText.ts';
import { Unsupported, type Examination } from '../Examination.ts';
import { byteText } from '../rawBytes.ts';
import { noteUnsignedText } from '../stray.ts';
import { checkCms, signedDataIn } from './checkCms.ts';
import { checkSignedData } from './signedData.ts';
import { signedForm } from './textForm.ts';

export async function checkSmime(saved: Bytes, exam: Examination): Promise<void> {
  const whole = encodingOf(saved) === 'utf-8' ? saved : toBytes(savedText(saved));
  // A byte-order mark, or stray lines, may stand before the headers.
  const head = byteText(whole.subarray(0, 100_000));
  const start = Math.max(0, head.search(/(?<=^|\n|^ï»¿)(?:MIME-Version|Content-[\w-]+):/i));
  // After a blank line, a mail program takes these headers for the body's own words.
  if (/\n\r?\n/.test(head.slice(0, start).trimStart())) noteUnsignedText(exam);
  const bytes = whole.subarray(start);
  const mail = await PostalMime.parse(bytes);
  const type = mail.headers.find(({ key }) => key === 'content-type')?.value ?? '';
  const cms = mail.attachments.findLast(({ mimeType }) => /^application\/(x-)?pkcs7-/.test(mimeType));
  if (/pgp-signature/i.test(type))
    throw new Unsupported('PGP/MIME mail is not supported. A mail program can check it.');
  if (!cms) throw new Error('Expected a signature');
  exam.note(
    'unsigned-headers',
    'The outer headers of a mail, such as From and Subject, and the text before its first part, are not signed.',
  );
  if (/^application\/(x-)?pkcs7-mime/i.test(type)) return checkCms(toBytes(cms.content), exam);

  const boundary = /^multipart\/signed\b.*\bboundary\s*=\s*(?:"([^"]+)"|([^\s;]+))/is.exec(type);
  if (!boundary)
    throw new Unsupported('Only a part of this mail is signed. Save that part as a file of its own.');
  const data = signedDataIn(toBytes(cms.content), exam);
  if (!data) return;
  const content = await signedForm(
    data,
    firstPart(bytes, boundary[1] ?? boundary[2] ?? '', exam),
    exam.given,
  );
  if (
    await checkSignedData(data, exam, {
      content,
      signer: { covers: 'The body of the mail, with its attachments' },
    })
  )
    exam.addPart({ label: 'Signed content', extension: 'eml', bytes: content });
}

/** The parser gives parts only decoded, and the signature is over this one as it was sent. */
function firstPart(bytes: Bytes, boundary: string, exam: Examination): Bytes {
  const escaped = boundary.replace(/[^\w]/g, '\\$&');
  const [first, second, last, extra] = byteText(bytes).matchAll(
    new RegExp(`\\r?\\n--${escaped}(--)?[ \\t]*(?:\\r?\\n|$)`, 'g'),
  );
  if (!first || first[1] || !second || second[1] || !last?.[1] || extra)
    throw new Error('Expected two parts');
  if (byteText(bytes.subarray(last.index + last[0].length)).trim()) noteUnsignedText(exam);
  return bytes.subarray(first.index + first[0].length, second.index);
}
