import type { ReactNode } from 'react';

/** In groups of four. A short one is the first 64 bits: enough to tell users apart, not to trust one. */
export function Fingerprint({ value, short = false }: { value: string; short?: boolean }): ReactNode {
  return (
    <code className="fingerprint" dir="ltr">
      {value.slice(0, short ? 16 : 64).replace(/(.{4})(?=.)/g, '$1 ')}
    </code>
  );
}
