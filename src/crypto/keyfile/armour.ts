import { hex } from '@scure/base';
import { fromBase64, type Bytes } from '../bytes.ts';

export interface Block {
  label: string;
  content: () => Bytes;
  /** From a `DEK-Info` header. */
  encryption?: { cipher: string; iv: Uint8Array };
}

// Dashes may have been turned into typographic ones, and the SSH form has spaces beside them.
const BOUNDARY = /[-–—] ?(BEGIN|END)\s([A-Z0-9\s]{3,40}?) ?[-–—]{1,5}/g;
const HEADERS = /Comment: "[^"]{0,1024}"|^[\w-]{1,64}: .*$/gm;
const DEK_INFO =
  /Proc-Type:\s*4,ENCRYPTED[\s>]*DEK-Info:\s*(?:(DES[\w-]*),([0-9A-F]{16})|([\w-]+),([0-9A-F]{32}))/i;

/** The PEM blocks in a text, also if line breaks were lost, escaped as `\n`, or quoted with `>`. */
export function findBlocks(text: string): Block[] {
  const blocks: Block[] = [];
  let open: { label: string; start: number } | undefined;
  for (const { 0: whole, 1: edge, 2: label = '', index } of text.matchAll(BOUNDARY)) {
    if (edge === 'END' && open) blocks.push(blockOf(open.label, text.slice(open.start, index)));
    open = edge === 'BEGIN' ? { label: label.replace(/\s+/g, ' '), start: index + whole.length } : undefined;
  }
  if (open) blocks.push(blockOf(open.label, text.slice(open.start)));
  return blocks;
}

function blockOf(label: string, inside: string): Block {
  const text = inside.replace(/\\{1,2}[rn]/g, '\n');
  const dek = DEK_INFO.exec(text);
  const body = dek ? text.slice(dek.index + dek[0].length) : text.replace(HEADERS, '');
  const content = (): Bytes => fromBase64(body.replace(/[-–—>"',\\\u200B\uFEFF]/g, ''));
  if (!dek) return { label, content };
  return {
    label,
    content,
    encryption: { cipher: (dek[1] ?? dek[3] ?? '').toUpperCase(), iv: hex.decode(dek[2] ?? dek[4] ?? '') },
  };
}
