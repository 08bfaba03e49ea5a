import type { Rejection } from '../error.ts';
import type { Item } from './Item.ts';

/** The `detail` of each event of a Server. */
export interface Details {
  /** A text, voice message, file or answer has been stored, whether it is an own user's or was received. */
  message: Item;
  /** A message has been refused. */
  rejected: Rejection;
}

/** A `CustomEvent`, which the DOM's types name and Node's may not. */
export type EventOf<Detail> = typeof globalThis extends { CustomEvent: { prototype: infer Custom } }
  ? Omit<Custom, 'detail'> & Event & { readonly detail: Detail }
  : Event & { readonly detail: Detail };
