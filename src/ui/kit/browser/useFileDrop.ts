import { useState, type DragEvent } from 'react';

export interface FileDrop {
  'data-dropping': true | undefined;
  onDragOver: (event: DragEvent) => void;
  onDragLeave: () => void;
  onDrop: (event: DragEvent) => void;
}

/** Props for an element that takes dropped files. */
export function useFileDrop(onFiles: (files: File[]) => void): FileDrop {
  const [dropping, setDropping] = useState(false);
  return {
    'data-dropping': dropping || undefined,
    onDragOver(event) {
      if (!event.dataTransfer.types.includes('Files')) return;
      event.preventDefault();
      setDropping(true);
    },
    onDragLeave: () => setDropping(false),
    onDrop(event) {
      setDropping(false);
      if (event.dataTransfer.files.length === 0) return;
      event.preventDefault();
      onFiles(Array.from(event.dataTransfer.files));
    },
  };
}
