import { useState, type ReactNode } from 'react';
import type { RelayAddress } from '../../../server/app/vocabulary.ts';
import { Passphrase, TextLine } from '../../kit/controls/TextField.tsx';

export interface RelayFields {
  fields: ReactNode;
  url: string;
  token: string;
  setUrl: (url: string) => void;
  /** Goes back to the token that is stored. */
  forgetToken: () => void;
}

/** The fields for a relay's address and token, which start as those of `relay`. */
export function useRelayFields(relay: RelayAddress | undefined, hint: string): RelayFields {
  const [url, setUrl] = useState(relay?.url ?? '');
  const [typedToken, setToken] = useState<string>();
  // One relay's token must not be handed to the next.
  const token = typedToken ?? (url === relay?.url ? (relay.token ?? '') : '');
  const fields = (
    <>
      <TextLine label="Relay address" hint={hint} value={url} onChange={setUrl} />
      <Passphrase label="Join token, if it needs one" value={token} onChange={setToken} />
    </>
  );
  return { fields, url, token, setUrl, forgetToken: () => setToken(undefined) };
}
