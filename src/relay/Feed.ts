import type { Letter, Mailboxes } from './Mailboxes.ts';

/** How much may be on its way to a reader without their acknowledgement. A slow reader's mail stays on disk. */
const WINDOW = { count: 256, bytes: 2_000_000 };

/** Sends one mailbox to one connection, in order and no faster than it is acknowledged. */
export class Feed {
  readonly #mailboxes: Mailboxes;
  readonly #store: string;
  readonly #user: string;
  readonly #send: (letters: Letter[]) => void;
  readonly #fail: (error: unknown) => void;
  #unacknowledged: { seq: number; size: number }[] = [];
  #sent = 0;
  #acknowledged = 0;
  #removed = 0;
  #state: 'idle' | 'running' | 'again' | 'stopped' = 'idle';
  #removing = false;

  constructor(
    mailboxes: Mailboxes,
    user: string,
    send: (letters: Letter[]) => void,
    fail: (error: unknown) => void,
  ) {
    this.#mailboxes = mailboxes;
    this.#store = mailboxes.id;
    this.#user = user;
    this.#send = send;
    this.#fail = fail;
  }

  wake(): void {
    if (this.#state === 'running') this.#state = 'again';
    if (this.#state !== 'idle') return;
    this.#state = 'running';
    // After this turn of the event loop, so that envelopes stored together are read together.
    setImmediate(() => void this.#pump().catch(this.#fail));
  }

  /** What was never sent cannot be acknowledged. */
  acknowledge(through: number): void {
    this.#acknowledged = Math.max(this.#acknowledged, Math.min(through, this.#sent));
    const first = this.#unacknowledged.findIndex(({ seq }) => seq > this.#acknowledged);
    this.#unacknowledged = first < 0 ? [] : this.#unacknowledged.slice(first);
    if (!this.#removing) this.#remove().catch(this.#fail);
    this.wake();
  }

  stop(): void {
    this.#state = 'stopped';
  }

  async #pump(): Promise<void> {
    const count = WINDOW.count - this.#unacknowledged.length;
    const bytes = WINDOW.bytes - this.#unacknowledged.reduce((sum, { size }) => sum + size, 0);
    const letters =
      count > 0 && bytes > 0 && this.#state !== 'stopped'
        ? await this.#mailboxes.read(this.#user, this.#sent, { count, bytes })
        : [];
    if (this.#state === 'stopped') return;
    for (const letter of letters)
      this.#unacknowledged.push({ seq: (this.#sent = letter.seq), size: letter.bytes.length });
    if (letters.length > 0) this.#send(letters);
    const again = this.#state === 'again';
    this.#state = 'idle';
    if (again) this.wake();
  }

  async #remove(): Promise<void> {
    this.#removing = true;
    // In another store, the same numbers are other envelopes.
    while (this.#removed < this.#acknowledged && this.#mailboxes.id === this.#store)
      await this.#mailboxes.remove(this.#user, (this.#removed = this.#acknowledged));
    this.#removing = false;
  }
}
