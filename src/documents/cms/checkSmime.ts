import PostalMime from 'postal-mime';
import { toBytes, type Bytes } from '../../crypto/bytes.ts';
import { encodingOf, savedText } from '../../crypto/savedText.ts';
import { Examination, Unsupported } from '../Examination.ts';
import { checkCms, signedDataIn } from './checkCms.ts';
import { checkSignedData } from './signedData.ts';

const [CR, LF] = [13, 10];

/** One character for each byte, so that places in the text are places in the bytes. */
const byteText = (bytes: Bytes): string => new TextDecoder('latin1').decode(bytes);

export async function checkSmime(saved: Bytes, exam: Examination): Promise<void> {
  const whole = encodingOf(saved) === 'utf-8' ? saved : toBytes(savedText(saved));
  // A byte-order mark, or stray lines, may stand before the headers.
  const bytes = whole.subarray(
    Math.max(
      0,
      byteText(whole.subarray(0, 100_000)).search(/(?<=^|\n|^ï»¿)(?:MIME-Version|Content-[\w-]+):/i),
    ),
  );
  const mail = await PostalMime.parse(bytes);
  const type = mail.headers.find(({ key }) => key === 'content-type')?.value ?? '';
  const cms = mail.attachments.findLast(({ mimeType }) => /^application\/(x-)?pkcs7-/.test(mimeType));
  if (/pgp-signature/i.test(type))
    throw new Unsupported('PGP/MIME mail is not supported. A mail program can check it.');
  if (!cms) throw new Error('Expected a signature');
  exam.note('unsigned-headers', 'The outer headers of a mail, such as From and Subject, are not signed.');
  if (/^application\/(x-)?pkcs7-mime/i.test(type)) return checkCms(toBytes(cms.content), exam);

  const boundary = /^multipart\/signed\b.*\bboundary\s*=\s*(?:"([^"]+)"|([^\s;]+))/is.exec(type);
  if (!boundary)
    throw new Unsupported('Only a part of this mail is signed. Save that part as a file of its own.');
  const data = signedDataIn(toBytes(cms.content), exam);
  if (!data) return;
  const part = firstPart(bytes, boundary[1] ?? boundary[2] ?? '');
  // Text is signed with CRLF, whatever became of it since. A binary part is signed as it is.
  const asItIs = await checkSignedData(data, new Examination(exam.given), { content: part });
  const content = asItIs ? part : withCrlf(part);
  if (
    await checkSignedData(data, exam, {
      content,
      signer: { covers: 'The body of the mail, with its attachments' },
    })
  )
    exam.addPart({ label: 'Signed content', extension: 'eml', bytes: content });
}

/** The parser gives parts only decoded, and the signature is over this one as it was sent. */
function firstPart(bytes: Bytes, boundary: string): Bytes {
  const escaped = boundary.replace(/[^\w]/g, '\\$&');
  const [first, second, last, extra] = byteText(bytes).matchAll(
    new RegExp(`\\r?\\n--${escaped}(--)?[ \\t]*(?:\\r?\\n|$)`, 'g'),
  );
  if (!first || first[1] || !second || second[1] || !last?.[1] || extra)
    throw new Error('Expected two parts');
  return bytes.subarray(first.index + first[0].length, second.index);
}

function withCrlf(text: Bytes): Bytes {
  const result = new Uint8Array(text.length * 2);
  let length = 0;
  text.forEach((byte, index) => {
    if (byte === LF && text[index - 1] !== CR) result[length++] = CR;
    result[length++] = byte;
  });
  return result.slice(0, length);
}
