import { submit, type Outcome } from '../../../core/admission/submission.ts';
import type { Verified } from '../../../core/reading/inspection.ts';
import type { Core } from '../../../core/stored/Core.ts';
import type { Identity } from '../../../core/stored/Directory.ts';
import { compose } from '../../../core/writing/sending.ts';
import { sign } from '../../../crypto/signature.ts';
import { toCanonical } from '../../../messages/canonical.ts';
import type { Party } from '../../../messages/statement.ts';

// Each of these hands the Server a dishonest envelope through the door that honest ones use.

export function replay(core: Core, { statement, envelope }: Verified): Promise<Outcome> {
  return submit(core, { sender: statement.from.name, receiver: statement.to.name }, () => envelope);
}

export function alterText(core: Core, original: Verified, text: string): Promise<Outcome> {
  const body = toCanonical({ ...(JSON.parse(original.envelope.body) as object), text: text.toWellFormed() });
  return replay(core, { ...original, envelope: { ...original.envelope, body } });
}

/** The impostor writes to themselves in the victim's name, and signs with the only key they have. */
export function impersonate(core: Core, impostor: Identity, victim: Party, text: string): Promise<Outcome> {
  return submit(core, { sender: victim.name, receiver: impostor.name }, async (turn) => {
    const payload = { type: 'text', fields: { text: text.toWellFormed() } };
    const unsigned = await compose(turn, { from: victim, to: impostor }, payload);
    return {
      ...unsigned,
      signature: await sign(await core.directory.signingKey(impostor), unsigned.statement),
    };
  });
}
