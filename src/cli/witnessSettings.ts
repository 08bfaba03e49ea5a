import { savedText } from '../crypto/savedText.ts';
import { CountersignError } from '../error.ts';
import { quoted } from '../messages/visible.ts';
import type { WitnessSettings } from '../relay/witness/openWitness.ts';
import { WitnessKey } from '../relay/witness/WitnessKey.ts';
import { readKeyFile } from './input.ts';

export const WITNESS_FLAGS = {
  witness: { type: 'boolean' },
  'witness-key': { type: 'string' },
  'witness-replaces': { type: 'string' },
  tsa: { type: 'string' },
} as const;

/** A minute's worth, unless told otherwise. An outside authority may charge for each, or ban whoever asks too often. */
export const OUTSIDE_STAMPS = 120;

type Values = { witness?: boolean; host: string } & Partial<
  Record<'witness-key' | 'witness-replaces' | 'tsa', string>
>;

/** Gives one of the two at most. */
export async function witnessSettings(
  values: Values,
  [origin]: readonly string[],
): Promise<{ own?: WitnessSettings; outside?: URL }> {
  const { witness, 'witness-key': file, 'witness-replaces': replaces, tsa, host } = values;
  if (witness && tsa !== undefined) throw new CountersignError('usage', 'Give --witness or --tsa, not both.');
  if (!witness && (file ?? replaces) !== undefined)
    throw new CountersignError('usage', '--witness-key and --witness-replaces need --witness.');
  if (tsa !== undefined) return { outside: authorityAt(tsa) };
  if (!witness) return {};
  if (replaces !== undefined && !/^[0-9a-f]{64}$/.test(replaces))
    throw new CountersignError(
      'usage',
      '--witness-replaces takes a fingerprint of 64 lower-case hex digits.',
    );
  const ownName = ['127.0.0.1', '0.0.0.0', '::', '::1'].includes(host) ? 'localhost' : host;
  const own = {
    name: origin === undefined ? ownName : new URL(origin).hostname,
    key: file === undefined ? undefined : new WitnessKey(savedText(await readKeyFile(file)), quoted(file)),
    replaces,
  };
  return { own };
}

/** The error does not repeat it, because it may hold a password. */
function authorityAt(url: string): URL {
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return new URL(url);
  throw new CountersignError(
    'usage',
    '--tsa takes the http:// or https:// address of an RFC 3161 authority.',
  );
}
