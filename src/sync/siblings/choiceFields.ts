import * as v from 'valibot';
import type { RelaySecrets, Seat } from '../../core/identity/relaySecrets.ts';
import { VersionVector } from '../../messages/chain.ts';
import { isUsername } from '../../messages/username.ts';
import { Relation, wellFormed, type Rows } from '../../storage/schema.ts';
import type { Choice } from '../packet.ts';

/** Where a user's choices are stored. */
export interface Holder {
  row: Rows['users'];
  secrets: RelaySecrets & { seat: Seat };
}

type Values = Record<string, string>;

interface Field {
  read: (holder: Holder) => Values;
  write: (holder: Holder, values: Values) => void;
}

const VectorText = v.pipe(v.string(), v.parseJson(), VersionVector);

/** By kind: its values by subject, and the way to store them. What is absent is as a new user has it. */
const FIELDS: Record<string, Field> = {
  contact: {
    read: ({ row }) => row.contacts,
    write({ row }, values) {
      row.contacts = mapped(values, (each) => wellFormed(Relation, each) ?? 'request');
    },
  },
  verified: { read: ({ row }) => row.verified, write: ({ row }, values) => void (row.verified = values) },
  muted: chatsIn('muted'),
  pinned: chatsIn('pinned'),
  markedUnread: chatsIn('markedUnread'),
  archived: {
    read: ({ row }) => mapped(row.archived ?? {}, (reached) => JSON.stringify(reached)),
    write({ row }, values) {
      row.archived = mapped(values, (each) => wellFormed(VectorText, each) ?? {});
    },
  },
  nickname: {
    read: ({ row }) => row.nicknames ?? {},
    write({ row }, values) {
      row.nicknames = Object.fromEntries(Object.entries(values).filter(([, name]) => isUsername(name)));
    },
  },
  receipts: {
    read: ({ row }): Values => (row.receipts ? {} : { off: 'yes' }),
    write: ({ row }, { off }) => void (row.receipts = !off),
  },
  invite: {
    read: ({ secrets: { invite } }): Values => (invite ? { secret: invite } : {}),
    write: ({ secrets }, { secret }) => void (secrets.invite = secret),
  },
  introduction: {
    read: ({ secrets }) => secrets.introductions,
    write: ({ secrets }, values) => void (secrets.introductions = values),
  },
  route: {
    read: ({ secrets }) =>
      mapped(secrets.routes ?? {}, ({ url, token, store }) => JSON.stringify({ url, token, store })),
    write({ secrets }, values) {
      secrets.routes = mapped(values, (each) => JSON.parse(each) as { url: string });
    },
  },
  housemates: {
    read: ({ secrets }) => mapped(secrets.seat.housemates, String),
    write({ secrets }, values) {
      secrets.seat = { ...secrets.seat, housemates: mapped(values, (each) => each.split(',')) };
    },
  },
};

/** By key, which is a kind and a subject. */
export function choicesIn(holder: Holder): Map<string, string> {
  return new Map(
    Object.entries(FIELDS).flatMap(([kind, { read }]) =>
      Object.entries(read(holder)).map(([subject, value]) => [`${kind}/${subject}`, value] as const),
    ),
  );
}

/** Says whether the kind is known. A later release may have more. */
export function isStorable(key: string): boolean {
  return Object.hasOwn(FIELDS, key.split('/')[0] ?? '');
}

export function withChoices(
  { row, secrets }: Holder,
  choices: readonly Pick<Choice, 'key' | 'value'>[],
): Holder {
  const next = { row: { ...row }, secrets: { ...secrets } };
  for (const [kind, { read, write }] of Object.entries(FIELDS)) {
    const own = choices.filter(({ key }) => key.startsWith(`${kind}/`));
    const all = {
      ...read(next),
      ...Object.fromEntries(own.map(({ key, value }) => [key.slice(kind.length + 1), value])),
    };
    if (own.length > 0)
      write(next, Object.fromEntries(Object.entries(all).filter(([, value]) => value !== '')));
  }
  return next;
}

function chatsIn(list: 'muted' | 'pinned' | 'markedUnread'): Field {
  return {
    read: ({ row }) => Object.fromEntries((row[list] ?? []).map((chat) => [chat, 'yes'])),
    write: ({ row }, values) => void (row[list] = Object.keys(values)),
  };
}

function mapped<From, To>(values: Record<string, From>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, change(value)]));
}
