import type { Core } from '../../core/stored/Core.ts';
import { binaryIn, stringIn, wrongArgument } from './arguments.ts';

export async function backUp(core: Core, passphrase: unknown): Promise<Blob> {
  const secret = passphraseIn(passphrase);
  const { buildBackup } = await import('../../backup/buildBackup.ts');
  return (await buildBackup(core, secret)).file;
}

export async function restore(core: Core, file: unknown, passphrase: unknown): Promise<void> {
  const [content, secret] = [binaryIn(file, 'file'), passphraseIn(passphrase)];
  const { restoreBackup } = await import('../../backup/restoreBackup.ts');
  await restoreBackup(core, content instanceof Blob ? content : new Blob([content]), secret);
}

function passphraseIn(value: unknown): string {
  const passphrase = stringIn(value, 'passphrase');
  if (passphrase === '') throw wrongArgument('passphrase', 'at least one character');
  return passphrase;
}
