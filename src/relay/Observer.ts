import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';

/** Logs and metrics. Neither ever holds an envelope, a name, a user's id or an address. */
export class Observer {
  readonly registry = new Registry();
  readonly connections = new Gauge({
    name: 'countersign_connections',
    help: 'Open WebSocket connections',
    registers: [this.registry],
  });
  readonly #refusals = new Counter({
    name: 'countersign_refusals_total',
    help: 'Refusals, by code',
    labelNames: ['code'],
    registers: [this.registry],
  });
  readonly #pushes = new Counter({
    name: 'countersign_pushes_total',
    help: 'Attempts to push, by outcome',
    labelNames: ['outcome'],
    registers: [this.registry],
  });
  readonly #stamps = new Counter({
    name: 'countersign_stamps_total',
    help: 'Requests for a timestamp that were within the limits, by outcome',
    labelNames: ['outcome'],
    registers: [this.registry],
  });
  /** Plain numbers, because these are counted for every envelope. */
  readonly envelopes = { stored: 0, delivered: 0 };
  readonly #write: (line: string) => void;
  readonly #lastLogged = new Map<string, number>();

  constructor(write: (line: string) => void) {
    this.#write = write;
    collectDefaultMetrics({ register: this.registry });
    for (const name of ['stored', 'delivered'] as const) {
      const counter: Counter = new Counter({
        name: `countersign_envelopes_${name}_total`,
        help: `Envelopes ${name}`,
        registers: [this.registry],
        collect: () => {
          counter.inc(this.envelopes[name]);
          this.envelopes[name] = 0;
        },
      });
    }
  }

  log(level: 'info' | 'warn' | 'error', event: string, fields: Record<string, string | number> = {}): void {
    this.#write(JSON.stringify({ time: new Date().toISOString(), level, event, ...fields }));
  }

  /** Every one is counted, but each code is logged once a second at most, so a flood cannot fill a disk. */
  refusal(code: string, cause?: string): void {
    this.#refusals.inc({ code });
    if (this.#mayLog(code)) this.log(cause ? 'error' : 'warn', 'refused', cause ? { code, cause } : { code });
  }

  push(outcome: string, cause = ''): void {
    this.#pushes.inc({ outcome });
    if (outcome !== 'sent' && this.#mayLog(`push ${outcome}`))
      this.log(outcome === 'gone' ? 'info' : 'warn', 'push-failed', { outcome, cause });
  }

  stamp(outcome: 'granted' | 'rejected' | 'failed', cause = ''): void {
    this.#stamps.inc({ outcome });
    if (outcome === 'failed' && this.#mayLog('stamp')) this.log('error', 'witness-failed', { cause });
  }

  #mayLog(kind: string): boolean {
    if (Date.now() - (this.#lastLogged.get(kind) ?? 0) < 1000) return false;
    this.#lastLogged.set(kind, Date.now());
    return true;
  }
}
