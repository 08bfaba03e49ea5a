import { registerImageDecoders } from 'unpdf';
import { getDocument, type PDFDocumentProxy } from 'unpdf/pdfjs';
import type { Outline, PageSize, Unshown } from './protocol.ts';
import { CanvasFactory, FilterFactory } from './workerFactories.ts';

const MAX_IMAGE_PIXELS = 100_000_000;

/** Only the drawing part of PDF.js is used. It is given no address, and has no means to run a script or fill a form. */
export function openPdf(data: Uint8Array): Promise<PDFDocumentProxy> {
  // Scanners use these formats. Their code loads with the first such picture.
  registerImageDecoders();
  return getDocument({
    data,
    CanvasFactory,
    FilterFactory,
    ownerDocument: { fonts: (self as unknown as Document).fonts } as Document,
    useSystemFonts: true,
    useWorkerFetch: false,
    // The Content-Security-Policy allows none.
    useWasm: false,
    enableXfa: false,
    maxImageSize: MAX_IMAGE_PIXELS,
  }).promise;
}

export async function outlineOf(pdf: PDFDocumentProxy): Promise<Outline> {
  const pages: PageSize[] = [];
  let scripted = false;
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const { width, height } = page.getViewport({ scale: 1 });
    pages.push({ width, height });
    scripted ||= !!(await page.getJSActions());
  }
  const layers = [...(await pdf.getOptionalContentConfig())] as [string, { visible: boolean }][];
  const info = (await pdf.getMetadata()).info as { IsXFAPresent?: boolean };
  const found: Record<Unshown, unknown> = {
    attachments: await pdf.getAttachments(),
    scripts: scripted || (await hasScripts(pdf)),
    layers: layers.some(([, { visible }]) => !visible),
    form: info.IsXFAPresent,
  };
  return { pages, unshown: (Object.keys(found) as Unshown[]).filter((kind) => found[kind]) };
}

/** PDF.js's own `hasJSActions` takes every signature field for a script. */
async function hasScripts(pdf: PDFDocumentProxy): Promise<boolean> {
  const fields = [...((await pdf.getFieldObjects())?.values() ?? [])].flat() as { actions?: unknown }[];
  return !!(await pdf.getJSActions()) || fields.some(({ actions }) => actions);
}
