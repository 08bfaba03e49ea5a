import type { Rejection } from '../error.ts';
import type { Item } from './Item.ts';

/** The `detail` of each event of a Server. */
interface Details {
  /** A text, voice message, file or answer has been stored, whether it is an own user's or was received. */
  message: Item;
  /** A message has been refused. */
  rejected: Rejection;
}

/** The DOM's types name `CustomEvent` and the options, and Node's may not, so these are derived. */
type EventOf<Detail> = typeof globalThis extends { CustomEvent: { prototype: infer Custom } }
  ? Omit<Custom, 'detail'> & Event & { readonly detail: Detail }
  : Event & { readonly detail: Detail };
type Add = Parameters<EventTarget['addEventListener']>;
type Remove = Parameters<EventTarget['removeEventListener']>;

/** An EventTarget whose events have types. */
export interface ServerEvents extends EventTarget {
  /** A listener that throws or rejects is logged with `console.error`, and breaks nothing. */
  addEventListener<Type extends keyof Details>(
    type: Type,
    listener: (event: EventOf<Details[Type]>) => unknown,
    options?: Add[2],
  ): void;
  addEventListener(...args: Add): void;
  removeEventListener<Type extends keyof Details>(
    type: Type,
    listener: (event: EventOf<Details[Type]>) => unknown,
    options?: Remove[2],
  ): void;
  removeEventListener(...args: Remove): void;
}
