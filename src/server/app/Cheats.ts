import { submit, type Outcome } from '../../core/admission/submission.ts';
import type { Verified } from '../../core/reading/inspection.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import { compose } from '../../core/writing/sending.ts';
import { sign } from '../../crypto/signature.ts';
import { toCanonical } from '../../messages/canonical.ts';
import type { Party } from '../../messages/statement.ts';
import type { Server } from '../Server.ts';

/** @internal Each of these hands the Server a dishonest envelope, by the way that honest ones take. */
export class Cheats {
  readonly #core: Core;

  constructor(server: Server) {
    this.#core = server[CORE];
  }

  replay({ statement, envelope }: Verified): Promise<Outcome> {
    return submit(this.#core, { sender: statement.from.name, receiver: statement.to.name }, () => envelope);
  }

  alterText(original: Verified, text: string): Promise<Outcome> {
    const body = toCanonical({
      ...(JSON.parse(original.envelope.body) as object),
      text: text.toWellFormed(),
    });
    return this.replay({ ...original, envelope: { ...original.envelope, body } });
  }

  /** The impostor writes to themselves in the victim's name, and signs with the only key they have. */
  impersonate(impostor: Identity, victim: Party, text: string): Promise<Outcome> {
    return submit(this.#core, { sender: victim.name, receiver: impostor.name }, async (turn) => {
      const payload = { type: 'text', fields: { text: text.toWellFormed() } };
      const unsigned = await compose(turn, { from: victim, to: impostor }, payload);
      return {
        ...unsigned,
        signature: await sign(await this.#core.directory.signingKey(impostor), unsigned.statement),
      };
    });
  }
}
