import { useEffect, useEffectEvent } from 'react';

let layers: Promise<typeof import('./layers.ts') | undefined> | undefined;
const load = (): NonNullable<typeof layers> => (layers ??= import('./layers.ts').catch(() => undefined));

// A reload closes what was open, and leaves its entry in the history.
if ((history.state as { layers?: number } | null)?.layers) void load();

/** While something is open, the browser's Back closes it and stays on the page. It does not close what is `busy`. */
export function useBack(open: boolean, onBack: () => void, busy = false): void {
  const close = useEffectEvent(onBack);
  const stays = useEffectEvent(() => busy);
  useEffect(() => {
    if (!open) return;
    const added = load().then((loaded) => loaded?.addLayer({ close: () => close(), stays: () => stays() }));
    return () => void added.then((remove) => remove?.());
  }, [open]);
}
