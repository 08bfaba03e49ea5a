/** In points, as the page is seen: cropped and turned. */
export interface PageSize {
  width: number;
  height: number;
}

/** What a PDF can hold that its pages do not show. */
export type Unshown = 'attachments' | 'scripts' | 'layers' | 'form';

export interface Outline {
  pages: PageSize[];
  unshown: Unshown[];
}

export interface DrawnPage {
  image: Blob;
  /** For a screen reader. */
  text: string;
  comments: string[];
  /** It has files, media or marks that only another reader or a printer shows. */
  holdsMore: boolean;
  /** Something in the document could not be drawn, which this page may use. */
  doubtful: boolean;
}

export type PdfFault = 'damaged' | 'encrypted' | 'long' | 'heavy';

export const MAX_PAGES = 1000;

export type PdfRequest = { bytes: Uint8Array } | { page: number; width: number };
export type PdfReply = { result: Outline | DrawnPage } | { fault: PdfFault };
