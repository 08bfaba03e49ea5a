import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import {
  becomeAuthority,
  issueCertificate,
  revokeCertificate,
} from '../../documents/certificates/authority.ts';
import type { Certificate } from '../../documents/x509/Certificate.ts';
import type { Request } from '../../documents/x509/Request.ts';
import type { Server } from '../Server.ts';

/** @internal A user who certifies the keys of others. */
export class Authority {
  readonly #core: Core;
  readonly #user: Identity;

  constructor(server: Server, user: Identity) {
    this.#core = server[CORE];
    this.#user = user;
  }

  become(name: string): Promise<void> {
    return becomeAuthority(this.#core, this.#user, name);
  }

  /** Gives the new certificate, and its issuer's. */
  issue(request: Request, days: number): Promise<Certificate[]> {
    return issueCertificate(this.#core, this.#user, request, days);
  }

  revoke({ serial }: Certificate): Promise<void> {
    return revokeCertificate(this.#core, this.#user, serial);
  }
}
