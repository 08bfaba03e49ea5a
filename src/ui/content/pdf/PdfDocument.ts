import { NOT_LOADED } from '../../../error.ts';
import { createQueue } from '../../../queue.ts';
import {
  MAX_PAGES,
  type DrawnPage,
  type Outline,
  type PdfFault,
  type PdfReply,
  type PdfRequest,
} from './protocol.ts';

/** For opening, and for each page. */
const PATIENCE_MS = 20_000;

const FAULTS: Record<PdfFault, string> = {
  damaged: 'This PDF is damaged, so its pages cannot be shown.',
  encrypted: 'This PDF needs a password, so its pages cannot be shown.',
  long: `This PDF has more than ${MAX_PAGES.toLocaleString('en')} pages, which is too many to show.`,
  heavy: 'This PDF is too large or too complex to show.',
};

/** One PDF, read and drawn in a worker of its own. That is ended at the first fault, or if it takes too long. */
export class PdfDocument {
  readonly #inTurn = createQueue();
  #worker: Worker | undefined;
  #fail: ((reason: string) => void) | undefined;
  #ended: string | undefined;

  /** Rejects, as `draw` does, with the reason in words. */
  open(bytes: Uint8Array): Promise<Outline> {
    return this.#inTurn(() => this.#ask({ bytes }) as Promise<Outline>);
  }

  /** Pages count from 1, and the width is in pixels. Nothing if it is no longer wanted when its turn comes. */
  draw(page: number, width: number, signal: AbortSignal): Promise<DrawnPage | undefined> {
    return this.#inTurn(async () =>
      signal.aborted ? undefined : ((await this.#ask({ page, width })) as DrawnPage),
    );
  }

  close(reason = 'This PDF was closed.'): void {
    this.#ended ??= reason;
    this.#worker?.terminate();
    this.#fail?.(this.#ended);
  }

  async #ask(request: PdfRequest): Promise<Outline | DrawnPage> {
    if (this.#ended) throw new Error(this.#ended);
    this.#worker ??= new Worker(new URL('./pdfWorker.ts', import.meta.url), { type: 'module' });
    this.#worker.onerror = () => this.close(NOT_LOADED);
    // PDF.js takes the worker's own channel for itself.
    const { port1: port, port2 } = new MessageChannel();
    this.#worker.postMessage(request, [port2]);
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      return await new Promise((resolve, reject) => {
        this.#fail = (reason) => reject(new Error(reason));
        port.onmessage = ({ data }: MessageEvent<PdfReply | 'started'>) => {
          // The time that a slow link takes over the worker's code is not the PDF's fault.
          if (data === 'started') timer = setTimeout(() => this.close(FAULTS.heavy), PATIENCE_MS);
          else if ('fault' in data) this.close(FAULTS[data.fault]);
          else resolve(data.result);
        };
      });
    } finally {
      clearTimeout(timer);
      port.close();
    }
  }
}
