import { Link } from './Link.ts';
import { ModelRelay } from './ModelRelay.ts';
import { Process } from './Process.ts';
import { Timeline } from './Timeline.ts';

const MAX_EVENTS = 20_000;

/** Devices and relays under simulated time. One thing happens at a time, and the test decides how far it all gets. */
export class Network {
  timeline = new Timeline();
  relays = ['https://one.example/', 'https://two.example/'].map((url) => new ModelRelay(url, this.timeline));
  #random;
  #links = new Map();
  #processes = new Map();

  constructor(random) {
    this.#random = random;
  }

  /** All but heartbeats. */
  get frames() {
    return [...this.#links.values()].reduce((sum, { frames }) => sum + frames, 0);
  }

  isOnline = (device) => this.#processes.has(device);
  processOf = (device) => this.#processes.get(device);

  linkOf(device) {
    if (!this.#links.has(device)) this.#links.set(device, new Link(this.timeline, device));
    return this.#links.get(device);
  }

  /** Starts the app, and gives it the time to sign in. */
  async connect(device) {
    await this.disconnect(device);
    device.relay ??= this.relays[0];
    const relayAt = (address) => this.relays.find(({ url }) => address.startsWith(url.replace('http', 'ws')));
    const process = new Process(device, {
      timeline: this.timeline,
      link: this.linkOf(device),
      relayAt,
      random: this.#random,
    });
    this.#processes.set(device, process);
    await process.react();
    for (let count = 0; count < 4; count++)
      await this.#step((event) => event.device === device && event.frame);
  }

  /** Closes the app. What it had on its way is lost. */
  async disconnect(device) {
    const process = this.#processes.get(device);
    this.#processes.delete(device);
    if (!process) return;
    this.linkOf(device).cut();
    await process.stop();
  }

  /** A device gets about so many packets further. */
  async turn(device, packets = 1000) {
    await this.#processes.get(device)?.react();
    for (let count = 0; count < 2 * packets; count++)
      if (!(await this.#step((event) => event.device === device && event.frame))) return;
  }

  /** Until nothing more happens without waiting for a timer. */
  async flow() {
    await this.#tellNews();
    for (
      let count = 0;
      await this.#step(({ time }) => this.timeline.hasFrames || time <= this.timeline.now);
      count++
    )
      if (count > MAX_EVENTS) throw new Error('The traffic does not die down');
  }

  /** Lets time pass, event by event, until `done` says so. */
  async pass(ms, done = () => false) {
    await this.#tellNews();
    const end = this.timeline.now + ms;
    for (let count = 0; !(await done()) && (await this.#step(({ time }) => time <= end)); count++)
      if (count > MAX_EVENTS) throw new Error('The traffic does not die down');
    if (!(await done())) this.timeline.skip(Math.max(0, end - this.timeline.now));
  }

  /** Lets ever more time pass, until `quiet` hours in a row have stored nothing new. */
  async settle(quiet = 4) {
    const stored = async () =>
      String(await Promise.all([...this.#processes.keys()].map(({ core }) => core.store.count('entries'))));
    await this.flow();
    for (let calm = 0, step = 0; calm < quiet; step++) {
      const [before, frames] = [await stored(), this.frames];
      this.timeline.skip(step < 2 ? 2000 : 3_600_000);
      await this.flow();
      calm = (await stored()) !== before ? 0 : calm + (step < 2 ? 0 : frames === this.frames ? 1 : 0.5);
    }
  }

  async #tellNews() {
    for (const process of [...this.#processes.values()]) if (process.hasNews) await process.react();
  }

  async #step(fits) {
    const event = this.timeline.next(fits);
    if (!event) return false;
    const process = this.#processes.get(event.device);
    await (process ? process.react(event.run) : event.run());
    if (process?.hasCrashed) await this.connect(event.device);
    return true;
  }
}
