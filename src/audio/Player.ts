import { toBytes } from '../crypto/bytes.ts';
import { CountersignError } from '../error.ts';
import { Listeners } from '../Listeners.ts';

export interface Note {
  id: string;
  type: string;
  load: () => Promise<Uint8Array>;
}

/** Plays every voice note through one audio element, so two can never sound at once. */
export class Player {
  readonly #audio = new Audio();
  readonly #listeners = new Listeners();
  readonly subscribe = this.#listeners.add;
  /** In milliseconds. Copied from the element at each event, so that it holds still between them. */
  readonly #positions = new Map<string, number>();
  #loaded: string | undefined;
  #wanted: string | undefined;

  constructor() {
    for (const event of ['play', 'pause', 'timeupdate']) {
      this.#audio.addEventListener(event, () => {
        if (this.#loaded) this.#positions.set(this.#loaded, Math.round(this.#audio.currentTime * 1000));
        this.#listeners.tell();
      });
    }
    this.#audio.addEventListener('ended', () => {
      if (this.#loaded) this.#positions.delete(this.#loaded);
      this.#unload();
    });
  }

  isPlaying(id: string): boolean {
    return this.#loaded === id && !this.#audio.paused;
  }

  position(id: string): number {
    return this.#positions.get(id) ?? 0;
  }

  async play(note: Note): Promise<void> {
    this.#wanted = note.id;
    if (this.#loaded !== note.id) {
      const bytes = await note.load();
      if (this.#wanted !== note.id) return;
      this.#unload();
      // The sender chose the type, and a blob of some other type could be opened as a page of our origin.
      const type = /^audio\/[a-z0-9-]+(;codecs=\w+)?$/.test(note.type)
        ? note.type
        : 'application/octet-stream';
      this.#audio.src = URL.createObjectURL(new Blob([toBytes(bytes)], { type }));
      this.#audio.currentTime = this.position(note.id) / 1000;
      this.#loaded = note.id;
    }
    try {
      await this.#audio.play();
    } catch (cause) {
      if ((cause as Error).name === 'AbortError') return;
      this.#unload();
      const message = 'This browser cannot play the recording. Download it to listen in another program.';
      throw new CountersignError('unreadable-audio', message, { cause });
    }
  }

  /** Pauses this note, or whichever is playing. */
  pause(id: string | undefined = this.#wanted): void {
    if (this.#wanted === id) this.#wanted = undefined;
    if (this.#loaded === id) this.#audio.pause();
  }

  /** Also lets go of the audio. */
  stop(): void {
    this.#wanted = undefined;
    this.#unload();
  }

  seek(id: string, milliseconds: number): void {
    if (this.#loaded === id) this.#audio.currentTime = milliseconds / 1000;
    this.#positions.set(id, milliseconds);
    this.#listeners.tell();
  }

  setRate(rate: number): void {
    // Loading a source resets the rate to the default one.
    this.#audio.defaultPlaybackRate = rate;
    this.#audio.playbackRate = rate;
  }

  #unload(): void {
    if (this.#loaded === undefined) return;
    this.#loaded = undefined;
    URL.revokeObjectURL(this.#audio.src);
    this.#audio.removeAttribute('src');
    this.#audio.load();
    this.#listeners.tell();
  }
}
