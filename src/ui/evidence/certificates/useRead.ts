import { useEffect, useEffectEvent, useState } from 'react';
import { keyFileBytes } from '../../../crypto/keyfile/size.ts';
import { messageOf } from '../../../error.ts';

/** What a small file holds, or why it cannot be read. */
export function useRead<T>(
  file: Blob,
  read: (bytes: Uint8Array) => Promise<T>,
): { value?: T; problem?: string } {
  const [result, setResult] = useState<{ value?: T; problem?: string }>({});
  const readNow = useEffectEvent(async () => read(await keyFileBytes(file)));
  useEffect(() => {
    readNow().then(
      (value) => setResult({ value }),
      (error: unknown) => setResult({ problem: messageOf(error) }),
    );
  }, [file]);
  return result;
}
