import type { User } from './User.ts';

/** One of the browsers or programs that have a user. */
export interface Device {
  id: string;
  name: string;
  /** Whether it is the one that was asked. */
  current: boolean;
}

/** A new device's wish to be linked. It works once, and for ten minutes. */
export interface LinkRequest {
  /** Give both to `user.linkDevice` on a device that has the user. The link alone is of no use to anyone. */
  link: string;
  code: string;
  /** Resolves once the user is here and connected, with their contacts and history. */
  user: Promise<User>;
}
