import { useEffect, useEffectEvent, useState } from 'react';
import { toBytes } from '../../../crypto/bytes.ts';

/** An address for a picture's bytes, for as long as it is shown. */
export function usePictureUrl(
  type: string,
  load: () => Promise<Uint8Array>,
  onFailure: () => void,
): string | undefined {
  const [url, setUrl] = useState<string>();
  const loadNow = useEffectEvent(load);
  const fail = useEffectEvent(onFailure);

  useEffect(() => {
    const making = loadNow().then((bytes) => URL.createObjectURL(new Blob([toBytes(bytes)], { type })));
    making.then(setUrl, () => fail());
    return () =>
      void making.then(
        (made) => URL.revokeObjectURL(made),
        () => undefined,
      );
  }, [type]);

  return url;
}
