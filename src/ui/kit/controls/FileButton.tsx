import { useRef, type ComponentProps, type ReactNode } from 'react';
import { Button } from './Button.tsx';

interface Props extends ComponentProps<typeof Button> {
  accept?: string;
  onFile?: (file: File) => void;
  /** Lets several be chosen. */
  onFiles?: (files: File[]) => void;
}

export function FileButton({ accept, onFile, onFiles, ...button }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        accept={accept}
        multiple={!!onFiles}
        hidden
        onChange={({ target }) => {
          const files = Array.from(target.files ?? []);
          if (files[0]) onFile?.(files[0]);
          onFiles?.(files);
          // So that the same file can be chosen again.
          target.value = '';
        }}
      />
    </>
  );
}
