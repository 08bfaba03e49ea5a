import { importPublicKey } from '../../src/crypto/keys.ts';
import { Keyring } from '../../src/messages/Keyring.ts';
import { open } from '../../src/rules/forward/carried.ts';
import { forwardText } from '../../src/rules/forward/forwardText.ts';

// Forwards as a changed copy of the app would make them, of the users and statements of `signing.ts`.

export const carried = (each) => ({ statement: each.text, signature: each.signature(), body: each.body });

export const historyOf = ({ id, keys, records }) => ({
  user: id,
  keys: keys.map(({ pem }) => pem),
  records: records.map(({ text, signatures }) => ({ record: text, signatures })),
});

export async function keyringOf(user) {
  const { keys, records } = historyOf(user);
  return Keyring.read(user.id, await Promise.all(keys.map(importPublicKey)), records);
}

/** The fields of a forward that holds just these, with the text that they give. */
export async function forged(statements, users = [...new Set(statements.map(({ user }) => user))]) {
  const all = statements.map(carried);
  const [first, ...annotations] = await Promise.all(all.map(open));
  return {
    text: forwardText(first, annotations),
    forward: { v: 'countersign-forward/1', statements: all, histories: users.map(historyOf) },
  };
}
