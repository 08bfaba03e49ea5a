import { parseArgs } from 'node:util';
import { savedText } from '../crypto/savedText.ts';
import { CountersignError } from '../error.ts';
import type { Limits } from '../relay/limits/Limits.ts';
import { DEFAULT_LIMITS, type Mailboxes } from '../relay/Mailboxes.ts';
import { Observer } from '../relay/Observer.ts';
import { Pusher } from '../relay/push/Pusher.ts';
import { startRelay, type RelayOptions } from '../relay/startRelay.ts';
import { openWitness } from '../relay/witness/openWitness.ts';
import { OutsideWitness } from '../relay/witness/OutsideWitness.ts';
import { relayOrigin } from '../server/relayOrigin.ts';
import { amountOf, PORT_FLAG, portOf } from './flags.ts';
import { readKeyFile } from './input.ts';
import { PUSH_FLAGS, pushSettings } from './pushSettings.ts';
import { OUTSIDE_STAMPS, WITNESS_FLAGS, witnessSettings } from './witnessSettings.ts';

const text = { type: 'string' } as const;

/** Each with the limit that it sets, and its unit. */
const LIMIT_FLAGS = {
  'max-mailbox': ['mailbox', 1],
  'max-mailbox-sender': ['mailboxSender', 1],
  'max-storage-mb': ['storage', 1e6],
  'max-sender-mb': ['sender', 1e6],
  'max-address-mb': ['address', 1e6],
  'max-cards-mb': ['cards', 1e6],
  'max-address-cards': ['addressCards', 1],
  'max-age-days': ['ageMs', 86_400_000],
  'max-rate': ['rate', 1],
  'max-connections': ['connections', 1],
  'max-user-connections': ['userConnections', 1],
  'max-address-connections': ['addressConnections', 1],
  'max-stamps': ['stamps', 1],
  'max-address-stamps': ['addressStamps', 1],
} satisfies Record<string, [keyof Limits, number]>;

const FLAGS = {
  port: PORT_FLAG,
  host: { type: 'string', default: '127.0.0.1' },
  origin: { type: 'string', multiple: true },
  data: text,
  nats: text,
  'tls-cert': text,
  'tls-key': text,
  'token-file': text,
  'address-header': text,
  ...PUSH_FLAGS,
  ...WITNESS_FLAGS,
  ...Object.fromEntries(Object.keys(LIMIT_FLAGS).map((flag) => [flag, text])),
} as const;

export async function relayCommand(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: FLAGS });
  if (values.data !== undefined && values.nats !== undefined)
    throw new CountersignError('usage', 'Give --data or --nats, not both.');
  const limits = limitsOf(values);
  const settings = {
    port: portOf(values.port),
    host: values.host,
    origins: (values.origin ?? []).map(relayOrigin),
    addressHeader: headerOf(values['address-header']),
    tls: await readTls(values['tls-cert'], values['tls-key']),
    token: await readToken(values['token-file']),
  };
  const push = pushSettings(values, settings.origins, limits);
  const stamping = await witnessSettings(values, settings.origins);

  const observer = new Observer(console.log);
  const mailboxes = await openMailboxes(values.nats, values.data ?? 'countersign-relay', limits);
  const pusher = push && new Pusher(mailboxes, observer, push);
  const giveUp = async (error: unknown): Promise<never> => {
    await mailboxes.close();
    throw error;
  };
  const own = stamping.own && (await openWitness(mailboxes, observer, stamping.own).catch(giveUp));
  const relay = await startRelay({
    ...settings,
    limits,
    mailboxes,
    observer,
    pusher,
    witness: stamping.outside ? new OutsideWitness(stamping.outside) : own?.witness,
    heartbeatMs: 30_000,
  }).catch(giveUp);
  observer.log('info', 'listening', {
    url: relay.url,
    port: relay.port,
    store: values.nats ? 'nats' : 'sqlite',
    ...(own && { witness: own.fingerprint }),
  });
  if (process.stderr.isTTY) console.error(`Countersign and its relay are running at ${relay.url}`);
  if (
    !['127.0.0.1', 'localhost', '::1'].includes(values.host) &&
    !settings.tls &&
    settings.origins.length === 0
  ) {
    observer.log('warn', 'no-https', {
      advice: 'Other devices need HTTPS: give --tls-cert and --tls-key, or --origin behind a proxy.',
    });
  }
  if (settings.origins.length > 0 && !settings.tls && !settings.addressHeader) {
    observer.log('warn', 'no-address-header', {
      advice: 'Behind a proxy, give --address-header, or visitors cannot be told apart by address.',
    });
  }
  if (own?.isNew) {
    observer.log('warn', 'new-witness', {
      advice: 'Back its key up. If this relay has had a witness before, nobody trusts this one yet.',
    });
  }
  if (stamping.outside && settings.token === undefined) {
    observer.log('warn', 'open-tsa', {
      advice:
        'Anyone can have timestamps from your authority, up to --max-stamps. If they cost you, give --token-file.',
    });
  }

  const signal = await new Promise<string>((resolve) =>
    process.once('SIGINT', resolve).once('SIGTERM', resolve),
  );
  await relay.stop();
  observer.log('info', 'stopped', { signal });
  return 0;
}

function limitsOf(values: Record<string, unknown>): Limits {
  const limits = { ...DEFAULT_LIMITS, ...(values.tsa !== undefined && { stamps: OUTSIDE_STAMPS }) };
  for (const [flag, [name, unit]] of Object.entries(LIMIT_FLAGS)) {
    const given = values[flag];
    if (typeof given === 'string') limits[name] = amountOf(flag, given, unit);
  }
  return limits;
}

function headerOf(name: string | undefined): string | undefined {
  if (name === undefined || /^[\w-]+$/.test(name)) return name;
  throw new CountersignError(
    'usage',
    '--address-header takes the name of a header, such as X-Forwarded-For.',
  );
}

async function openMailboxes(nats: string | undefined, folder: string, limits: Limits): Promise<Mailboxes> {
  if (nats !== undefined)
    return (await import('../relay/NatsMailboxes.ts')).NatsMailboxes.open(
      nats.split(',').map((url) => url.trim()),
      limits,
    );
  return new (await import('../relay/SqliteMailboxes.ts')).SqliteMailboxes(folder, limits);
}

async function readTls(cert: string | undefined, key: string | undefined): Promise<RelayOptions['tls']> {
  if (cert === undefined && key === undefined) return undefined;
  if (cert === undefined || key === undefined)
    throw new CountersignError('usage', 'Give both --tls-cert and --tls-key.');
  const pem = async (path: string): Promise<Buffer> => Buffer.from(savedText(await readKeyFile(path)));
  return { cert: await pem(cert), key: await pem(key) };
}

/** From a file, because a command line is visible to every user of the machine. */
async function readToken(path: string | undefined): Promise<string | undefined> {
  const token = path && savedText(await readKeyFile(path)).trim();
  if (path === undefined || (token && token.length <= 1000)) return token;
  throw new CountersignError(
    'usage',
    'The file given to --token-file must hold a token of 1 to 1,000 characters.',
  );
}
