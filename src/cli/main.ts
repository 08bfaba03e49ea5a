#!/usr/bin/env node
import { CountersignError, messageOf, type ErrorCode } from '../error.ts';
import { quoted, visible } from '../messages/visible.ts';
import { printJson } from './output.ts';
import { version } from './version.ts';

const USAGE = `Usage:
  countersign [--port N]
      Serves the app on this computer only, on port 7420 unless told otherwise.

  countersign relay [--port N] [--data DIR | --nats URL,URL,URL] [--host ADDRESS] [--origin URL]...
                    [--tls-cert F --tls-key F] [--token-file F] [--address-header NAME]
                    [--max-storage-mb N] [--max-sender-mb N] [--max-address-mb N] [--max-age-days N]
                    [--max-mailbox N] [--max-mailbox-sender N] [--max-cards-mb N] [--max-address-cards N]
                    [--max-connections N] [--max-user-connections N] [--max-address-connections N]
                    [--max-rate N] [--push-host HOST]... [--push-contact URL] [--no-push]
                    [--witness [--witness-key F] [--witness-replaces FINGERPRINT] | --tsa URL]
                    [--max-stamps N] [--max-address-stamps N]
      Serves the app together with a relay, through which people on different devices talk.
      It gives RFC 3161 timestamps with --witness, or gets them from the authority at --tsa.

  countersign verify FILE [--trust KEY|CERT|FINGERPRINT]... [--cert F]... [--crl F]...
                     [--content F] [--at TIME] [--json]
      Checks a proof (a ZIP file or a folder), a signed CMS, S/MIME, PDF, OpenPGP or XML file,
      or a certificate. Exits with 0 if it is intact and trusted, 3 if it is intact from an
      unknown signer, 1 for any other verdict, 2 if it is unreadable.

  countersign key FILE [--passphrase-file F] [--json]
      Prints the fingerprint and size of an RSA key or certificate.

  countersign --version
      Prints the version.`;

async function main(args: string[]): Promise<number> {
  const [command, ...rest] = args;
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (command === 'help' || flags.includes('--help') || flags.includes('-h')) {
    console.log(USAGE);
    return 0;
  }
  if (flags.includes('--version')) {
    console.log(await version());
    return 0;
  }
  if (command === 'verify') return (await import('./verifyCommand.ts')).verifyCommand(rest);
  if (command === 'relay') return (await import('./relayCommand.ts')).relayCommand(rest);
  if (command === 'key') return (await import('./keyCommand.ts')).keyCommand(rest);
  if (command && !command.startsWith('-'))
    throw new CountersignError('usage', `There is no command ${quoted(command)}.`);
  return (await import('./serveCommand.ts')).serveCommand(args);
}

function codeOf(error: unknown): ErrorCode {
  if (error instanceof CountersignError) return error.code;
  return (error as NodeJS.ErrnoException | null)?.code?.startsWith('ERR_PARSE_ARGS') ? 'usage' : 'unexpected';
}

const args = process.argv.slice(2);
process.exitCode = await main(args).catch((error: unknown) => {
  const code = codeOf(error);
  if (args.includes('--json')) printJson({ error: { code, message: messageOf(error) } });
  console.error(
    `countersign: ${visible(messageOf(error))}${code === 'usage' ? '\nSee countersign --help.' : ''}`,
  );
  return 2;
});
