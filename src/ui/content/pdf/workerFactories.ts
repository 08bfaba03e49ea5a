// PDF.js makes its canvases and filters out of a page's elements, and a worker has none.

interface Drawing {
  canvas: OffscreenCanvas;
  context: OffscreenCanvasRenderingContext2D | null;
}

/** Keeps drawing off the graphics card, which the page shares. */
export const IN_SOFTWARE = { willReadFrequently: true };

export class CanvasFactory {
  create(width: number, height: number): Drawing {
    const canvas = new OffscreenCanvas(width, height);
    return { canvas, context: canvas.getContext('2d', IN_SOFTWARE) };
  }

  getNoAlphaContext(canvas: OffscreenCanvas): Drawing['context'] {
    return canvas.getContext('2d', { ...IN_SOFTWARE, alpha: false });
  }

  reset({ canvas }: Drawing, width: number, height: number): void {
    Object.assign(canvas, { width, height });
  }

  destroy(drawing: Drawing): void {
    this.reset(drawing, 0, 0);
  }
}

const none = (): string => 'none';

/** Without filters, PDF.js works masks and transfer functions out by itself. */
export class FilterFactory {
  addFilter = none;
  addAlphaFilter = none;
  addLuminosityFilter = none;
  addKnockoutFilter = none;
  destroy = none;
}
