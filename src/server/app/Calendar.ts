import { findDay, type Dated } from '../../core/reading/dated.ts';
import type { View } from '../../core/reading/groups.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Server } from '../Server.ts';

/** @internal A chat by the times that its messages claim. */
export class Calendar {
  readonly #core: Core;
  readonly #view: View;

  constructor(server: Server, view: View) {
    this.#core = server[CORE];
    this.#view = view;
  }

  /** The first message of a day in local time, given as `2030-01-31`, or the nearest. Nothing in an empty chat. */
  find(day: string): Promise<Dated | undefined> {
    const at = (time: string): string => new Date(`${day}T${time}`).toISOString();
    return findDay(this.#core, this.#view, at('00:00'), at('24:00'));
  }
}
