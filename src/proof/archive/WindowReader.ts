import { BlobReader } from '@zip.js/zip.js/lib/zip-core-custom.js';

const WINDOW_BYTES = 32_768;

/** Each read of a Blob is slow however small, and an entry's headers take three. So it reads ahead. */
export class WindowReader extends BlobReader {
  #window = { start: 0, bytes: new Uint8Array() as Uint8Array };

  override async readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    if (length > WINDOW_BYTES) return super.readUint8Array(offset, length);
    if (offset < this.#window.start || offset + length > this.#window.start + this.#window.bytes.length)
      this.#window = { start: offset, bytes: await super.readUint8Array(offset, WINDOW_BYTES) };
    const { start, bytes } = this.#window;
    return bytes.slice(offset - start, offset - start + length);
  }
}
