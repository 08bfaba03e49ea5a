import type { PDFDocumentProxy } from 'unpdf/pdfjs';
import { drawPage } from './drawPage.ts';
import { limitMemory } from './limitMemory.ts';
import { openPdf, outlineOf } from './openPdf.ts';
import { MAX_PAGES, type PdfFault, type PdfReply, type PdfRequest } from './protocol.ts';

let pdf: PDFDocumentProxy;
let port: MessagePort | undefined;

const giveUp = (fault: PdfFault): void => port?.postMessage({ fault } satisfies PdfReply);
const onHeavy = (): void => giveUp('heavy');

limitMemory(onHeavy);

async function answer(request: PdfRequest): Promise<PdfReply> {
  if ('page' in request) return { result: await drawPage(pdf, request.page, request.width, onHeavy) };
  pdf = await openPdf(request.bytes);
  if (pdf.numPages === 0) return { fault: 'damaged' };
  return pdf.numPages > MAX_PAGES ? { fault: 'long' } : { result: await outlineOf(pdf) };
}

addEventListener('message', ({ data, ports }: MessageEvent<PdfRequest>) => {
  [port] = ports;
  port?.postMessage('started');
  answer(data).then(
    (reply) => port?.postMessage(reply),
    (error: unknown) => giveUp((error as Error).name === 'PasswordException' ? 'encrypted' : 'damaged'),
  );
});
