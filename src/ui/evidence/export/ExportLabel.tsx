import type { ReactNode } from 'react';

/** Every way to export reads the same. A screen reader, which lacks the surroundings, also hears `what`. */
export function ExportLabel({ what }: { what: string }): ReactNode {
  return (
    <>
      Export <span className="visually-hidden">{what}</span>
    </>
  );
}
