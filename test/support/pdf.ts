import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const ROOM = 4096;
const RANGE = '/ByteRange [0 0000000000 0000000000 0000000000]';

export const stream = (text, entries = '') =>
  `<< ${entries} /Length ${text.length} >>\nstream\n${text}\nendstream`;
export const words = (text) => stream(`BT /F1 18 Tf 72 700 Td (${text}) Tj ET`);
export const catalog = (entries = '') => `<< /Type /Catalog /Pages 2 0 R /AcroForm 5 0 R ${entries} >>`;
export const form = (fields) => `<< /Fields [${fields}] /SigFlags 3 >>`;
export const page = (annotations, contents = '4 0 R') =>
  `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents ${contents} /Annots [${annotations}]
  /Resources << /Font << /F1 << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >> >>`;
export const field = (name, entries = '', rectangle = '0 0 0 0') =>
  `<< /Type /Annot /Subtype /Widget /FT /Sig /T (${name}) /P 3 0 R /Rect [${rectangle}] ${entries} >>`;
export const signature = (format = 'adbe.pkcs7.detached', entries = "/M (D:20260102030405+01'00')") =>
  `<< /Type /Sig /SubFilter /${format} ${entries} ${RANGE} /Contents <${'0'.repeat(2 * ROOM)}> >>`;

/**
 * Appends a revision with `objects`, by number. A number in place of an object is an offset to point at.
 * `unlisted` is written among the objects but left out of the cross-references.
 */
export function revised(pdf, objects, { root = 1, unlisted = '' } = {}) {
  let text = pdf.toString('latin1');
  const previous = [...text.matchAll(/startxref\s+(\d+)/g)].at(-1)?.[1];
  let table = 'xref\n0 1\n0000000000 65535 f \n';
  for (const [number, object] of Object.entries(objects)) {
    const offset = typeof object === 'number' ? object : text.length;
    table += `${number} 1\n${String(offset).padStart(10, '0')} 00000 n \n`;
    if (typeof object === 'string') text += `${number} 0 obj\n${object}\nendobj\n`;
  }
  text += unlisted;
  const trailer = `trailer\n<< /Root ${root} 0 R /Size 200 ${previous ? `/Prev ${previous}` : ''} >>`;
  return Buffer.from(`${text}${table}${trailer}\nstartxref\n${text.length}\n%%EOF\n`, 'latin1');
}

/** One page. Objects: 1 catalog, 2 page tree, 3 page, 4 its content, 5 form. */
export function unsignedPdf(objects = {}, options = {}) {
  const basics = {
    1: catalog(),
    2: '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    3: page(''),
    4: words('Pay 100 euros'),
    5: form(''),
  };
  return revised(Buffer.from('%PDF-1.7\n'), { ...basics, ...objects }, options);
}

/** Fills the blank signature with what `sign` makes of the bytes. `range` may alter what is covered. */
export function sealed(pdf, sign, range = (honest) => honest) {
  const file = Buffer.from(pdf);
  const at = file.lastIndexOf(RANGE);
  const gap = file.indexOf('<', at);
  const end = gap + 2 * ROOM + 2;
  const [start, first, second, rest] = range([0, gap, end, file.length - end]);
  file.write(`/ByteRange [${start} ${first} ${second} ${rest}]`.padEnd(RANGE.length), at);
  const covered = Buffer.concat([file.subarray(start, start + first), file.subarray(second, second + rest)]);
  file.write(sign(covered).toString('hex'), gap + 1);
  return file;
}

/** A new key with a self-signed certificate, kept in `folder`. `sign` is `openssl cms -sign`. */
export function pdfSigner(folder, name = 'Alice', requestOptions = []) {
  const openssl = (args, input = undefined) => execFileSync('openssl', args, { input, stdio: 'pipe' });
  const [key, pem] = ['key', 'pem'].map((extension) => join(folder, `pdf-${name}.${extension}`));
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 30'.split(' ');
  openssl([...request, '-subj', `/CN=${name}`, '-keyout', key, '-out', pem, ...requestOptions]);
  const signing = 'cms -sign -binary -md sha256 -outform DER'.split(' ');
  return {
    key,
    pem,
    certificate: new Uint8Array(openssl(['x509', '-in', pem, '-outform', 'DER'])),
    sign: (bytes, options = []) => openssl([...signing, '-signer', pem, '-inkey', key, ...options], bytes),
  };
}

/** A page that reads “Pay 100 euros”, signed in the field “First” (object 6, with its signature in 7). */
export function signedPdf(signer, objects = {}, options = {}) {
  const signing = { 3: page('6 0 R'), 5: form('6 0 R'), 6: field('First', '/V 7 0 R'), 7: signature() };
  return sealed(unsignedPdf({ ...signing, ...objects }, options), signer.sign);
}
