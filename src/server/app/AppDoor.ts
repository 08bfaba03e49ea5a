import type { Core } from '../../core/stored/Core.ts';

/** What only the app needs of a Server. It is left out of the published types, and is free to change. */
export class AppDoor {
  readonly core: Core;

  constructor(core: Core) {
    this.core = core;
  }
}
