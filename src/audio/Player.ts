import { toBytes } from '../crypto/bytes.ts';
import { CountersignError } from '../error.ts';
import { Listeners } from '../Listeners.ts';

/** How far playing may get ahead of what a reload would find. */
const KEEP_EVERY_MS = 2000;

export interface Note {
  id: string;
  type: string;
  load: () => Promise<Uint8Array>;
  /** Remembers where it stands. It is not `heard` by only being sought in. */
  keep?: (position: number, heard: boolean) => void;
  /** What plays on after it. */
  following?: () => Promise<Note | undefined>;
  /** Tells when it may no longer be played. Returns the way to stop watching. */
  watch?: (onGone: () => void) => () => void;
}

/** Plays every voice note through one audio element, so two can never sound at once. Times are in milliseconds. */
export class Player {
  readonly #audio = new Audio();
  readonly #listeners = new Listeners();
  readonly subscribe = this.#listeners.add;
  /** Copied from the element at each event, so that it holds still between them. */
  readonly #positions = new Map<string, number>();
  readonly #durations = new Map<string, number>();
  readonly #problems = new Map<string, unknown>();
  #loaded: Note | undefined;
  #wanted: string | undefined;
  /** The position of the loaded note that was last kept. Nothing until it has sounded. */
  #kept: number | undefined;
  #stopWatching: (() => void) | undefined;

  constructor() {
    const audio = this.#audio;
    const on = (event: string, handle: (note: Note) => void): void =>
      audio.addEventListener(event, () => {
        if (this.#loaded) handle(this.#loaded);
        this.#listeners.tell();
      });
    on('play', () => undefined);
    on('playing', (note) => this.#keep(note));
    on('durationchange', ({ id }) => {
      if (Number.isFinite(audio.duration)) this.#durations.set(id, Math.round(audio.duration * 1000));
    });
    on('timeupdate', (note) => {
      if (Math.abs(this.#track(note) - (this.#kept ?? NaN)) >= KEEP_EVERY_MS) this.#keep(note);
    });
    on('pause', (note) => {
      if (audio.ended || !audio.paused) return;
      // The system pauses too, as when headphones are pulled out.
      if (this.#wanted === note.id) this.#wanted = undefined;
      if (this.#kept !== undefined) this.#keep(note);
    });
    on('ended', (note) => void this.#playOn(note));
    on('error', (note) => audio.error && this.#fail(note, unplayable(audio.error)));
  }

  /** The note that is playing or paused. */
  get current(): Note | undefined {
    return this.#loaded;
  }

  isPlaying(id: string): boolean {
    return this.#loaded?.id === id && !this.#audio.paused;
  }

  /** Also while it loads, and while the note after it is looked for. */
  isWanted(id: string): boolean {
    return this.#wanted === id;
  }

  position(id: string): number {
    return this.#positions.get(id) ?? 0;
  }

  /** Known once it has been loaded, if its container states it. */
  duration(id: string): number | undefined {
    return this.#durations.get(id);
  }

  /** Why it did not play when it was last asked to. */
  problem(id: string): unknown {
    return this.#problems.get(id);
  }

  /** Takes the position that was kept, unless the note has been moved since. */
  recall(id: string, position: number): void {
    if (this.#positions.has(id)) return;
    this.#positions.set(id, position);
    this.#listeners.tell();
  }

  async play(note: Note): Promise<void> {
    this.#wanted = note.id;
    this.#problems.delete(note.id);
    try {
      if (this.#loaded?.id !== note.id) {
        const bytes = await note.load();
        if (this.#wanted !== note.id) return;
        this.#load(note, bytes);
      }
      await this.#audio.play().catch((cause: unknown) => {
        // Being interrupted, or held back until the person presses something, says nothing against the sound.
        if (!['AbortError', 'NotAllowedError'].includes((cause as Error).name)) throw unplayable(cause);
      });
    } catch (error) {
      this.#fail(note, error);
    }
  }

  pause(): void {
    this.#wanted = undefined;
    if (this.#loaded) this.#audio.pause();
  }

  /** Stops this note, or whichever there is, and lets go of the audio. */
  stop(id?: string): void {
    if (id === undefined || this.#wanted === id) this.#wanted = undefined;
    if (id === undefined || this.#loaded?.id === id) this.#unload();
    this.#listeners.tell();
  }

  seek(note: Note, position: number): void {
    if (this.#loaded?.id === note.id) this.#audio.currentTime = position / 1000;
    this.#positions.set(note.id, position);
    note.keep?.(position, false);
    this.#listeners.tell();
  }

  setRate(rate: number): void {
    // Loading a source resets the rate to the default one.
    this.#audio.defaultPlaybackRate = rate;
    this.#audio.playbackRate = rate;
  }

  #load(note: Note, bytes: Uint8Array): void {
    this.#unload();
    // The sender chose the type, and a blob of some other type could be opened as a page of our origin.
    const type = /^audio\/[a-z0-9-]+(;codecs=\w+)?$/.test(note.type) ? note.type : 'application/octet-stream';
    this.#audio.src = URL.createObjectURL(new Blob([toBytes(bytes)], { type }));
    this.#audio.currentTime = this.position(note.id) / 1000;
    this.#loaded = note;
    this.#stopWatching = note.watch?.(() => this.stop(note.id));
    this.#listeners.tell();
  }

  #unload(): void {
    if (!this.#loaded) return;
    if (this.#kept !== undefined) this.#keep(this.#loaded);
    this.#stopWatching?.();
    this.#loaded = this.#kept = undefined;
    URL.revokeObjectURL(this.#audio.src);
    this.#audio.removeAttribute('src');
    this.#audio.load();
  }

  /** The ended note stays loaded meanwhile, so that neither the page's controls nor the system's go away. */
  async #playOn(ended: Note): Promise<void> {
    this.#keep(ended);
    const next = await ended.following?.().catch(() => undefined);
    const waiting = (): boolean => this.#loaded === ended && this.#audio.ended;
    if (next && waiting() && this.#wanted === ended.id) await this.play(next);
    if (waiting()) this.stop(ended.id);
  }

  #track({ id }: Note): number {
    const position = this.#audio.ended ? 0 : Math.round(this.#audio.currentTime * 1000);
    this.#positions.set(id, position);
    return position;
  }

  #keep(note: Note): void {
    const position = this.#track(note);
    if (position !== this.#kept) note.keep?.(position, true);
    this.#kept = position;
  }

  #fail({ id }: Note, error: unknown): void {
    this.#problems.set(id, error);
    this.stop(id);
  }
}

function unplayable(cause: unknown): CountersignError {
  const message = 'This browser cannot play the sound: it is damaged, or in a format that the browser lacks.';
  return new CountersignError('unreadable-audio', message, { cause });
}
