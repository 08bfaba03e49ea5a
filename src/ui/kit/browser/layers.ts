import { gate } from './address.ts';

// Whatever lies over a page, such as a dialog, has an entry in the browser's history with that page's address. Back takes
// the entry, and so closes it. The entries are taken away before the address changes, so none is left in between.

/** A browser does not say when it has nowhere to go back to. A busy one can take seconds to get there. */
const TRAVEL_MS = 5000;

export interface Layer {
  /** Whether Back leaves it open, for now. */
  stays: () => boolean;
  close: () => void;
}

const open: Layer[] = [];
const changes: { change: () => void; travels: boolean }[] = [];
/** Going back takes time, and some browsers give it up if the history is changed meanwhile. */
let travelling: ReturnType<typeof setTimeout> | undefined;
let address = location.hash;

const depth = (): number => (history.state as { layers?: number } | null)?.layers ?? 0;
const stateAt = (layers: number): object => ({ ...(history.state as object | null), layers });

/** Returns the way to say that it has closed. */
export function addLayer(layer: Layer): () => void {
  open.push(layer);
  queueMicrotask(settle);
  return () => {
    if (open.includes(layer)) open.splice(open.indexOf(layer), 1);
    queueMicrotask(settle);
  };
}

/** Makes the changes that wait, and leaves one entry for each layer. */
function settle(): void {
  if (travelling) return;
  const spare = depth() - (changes.length > 0 ? 0 : open.length);
  if (spare > 0) return travel(() => history.go(-spare));
  for (let next = changes.shift(); next; next = changes.shift()) {
    if (next.travels) return travel(next.change);
    next.change();
  }
  address = location.hash;
  for (let layers = depth() + 1; layers <= open.length; layers++) history.pushState(stateAt(layers), '');
}

function travel(go: () => void): void {
  travelling = setTimeout(() => {
    travelling = undefined;
    history.replaceState(stateAt(0), '');
    settle();
  }, TRAVEL_MS);
  go();
}

function onPopState(): void {
  const left = location.hash !== address;
  const closing = left ? open : travelling ? [] : open.slice(depth()).filter((layer) => !layer.stays());
  clearTimeout(travelling);
  travelling = undefined;
  for (const layer of closing.toReversed()) {
    open.splice(open.indexOf(layer), 1);
    layer.close();
  }
  settle();
}

gate.pass = (change, travels = false) => {
  changes.push({ change, travels });
  settle();
};
addEventListener('popstate', onPopState);
settle();
