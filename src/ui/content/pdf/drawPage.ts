import type { PDFDocumentProxy, PDFPageProxy } from 'unpdf/pdfjs';
import type { DrawnPage } from './protocol.ts';
import { hasSkipped } from './skipped.ts';
import { IN_SOFTWARE } from './workerFactories.ts';

const MAX_PIXELS = 16_000_000;
const MAX_SIDE = 8192;
const MAX_OPERATIONS = 2_000_000;
const MAX_TEXT = 50_000;
const MAX_COMMENTS = 100;
const MAX_COMMENT = 2000;

interface Annotation {
  subtype?: string;
  annotationFlags?: number;
  contentsObj?: { str?: string };
}

const [HIDDEN, NO_VIEW] = [2, 32];
const CARRIERS = ['FileAttachment', 'Sound', 'Movie', 'Screen', 'RichMedia', '3D'];
/** Their words are drawn already, repeat another's, or only describe them. */
const WITHOUT_COMMENT = ['FreeText', 'Popup', 'Link', 'Widget'];

export async function drawPage(
  pdf: PDFDocumentProxy,
  number: number,
  pixels: number,
  onHeavy: () => void,
): Promise<DrawnPage> {
  const page = await pdf.getPage(number);
  const { width, height } = page.getViewport({ scale: 1 });
  const scale = Math.min(
    pixels / width,
    Math.sqrt(MAX_PIXELS / (width * height)),
    MAX_SIDE / Math.max(width, height),
  );
  const viewport = page.getViewport({ scale });
  const canvas = new OffscreenCanvas(Math.ceil(viewport.width), Math.ceil(viewport.height));
  // The first call settles the options, also for PDF.js.
  canvas.getContext('2d', { ...IN_SOFTWARE, alpha: false });
  await page.render({
    canvas: canvas as unknown as HTMLCanvasElement,
    viewport,
    operationsFilter(index) {
      if (index === MAX_OPERATIONS) onHeavy();
      return true;
    },
  }).promise;

  const annotations = (await page.getAnnotations({ intent: 'any' })) as Annotation[];
  const comments = annotations.flatMap(
    ({ subtype = '', contentsObj }) => (!WITHOUT_COMMENT.includes(subtype) && contentsObj?.str) || [],
  );
  const drawn = {
    image: await canvas.convertToBlob(),
    text: await textOf(page),
    comments: comments.slice(0, MAX_COMMENTS).map((comment) => comment.slice(0, MAX_COMMENT)),
    holdsMore:
      comments.length > MAX_COMMENTS ||
      comments.some(({ length }) => length > MAX_COMMENT) ||
      annotations.some(isUnshown),
    doubtful: hasSkipped(),
  };
  page.cleanup();
  return drawn;
}

function isUnshown({ subtype = '', annotationFlags = 0 }: Annotation): boolean {
  return CARRIERS.includes(subtype) || (subtype !== 'Popup' && (annotationFlags & (HIDDEN | NO_VIEW)) !== 0);
}

async function textOf(page: PDFPageProxy): Promise<string> {
  const { items } = await page.getTextContent();
  const text = items.map((item) => ('str' in item ? item.str + (item.hasEOL ? '\n' : '') : '')).join('');
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}… The rest of this page is not read out.` : text;
}
