import { mkdirSync, readFileSync } from 'node:fs';
import { afterAll } from 'vitest';
import { scratch } from './tools.ts';

/** GnuPG with a home of its own, whose agent ends after the file's tests. Call it outside a test. */
export function gnupg() {
  const { path, run } = scratch();
  const home = path('gnupg');
  let used = false;
  // Hooks run in reverse, so this one finds the folder still there.
  afterAll(() => used && run('gpgconf', ['--homedir', home, '--kill', 'all']));

  /** `time` is when gpg believes it is, such as `2020-01-01`. */
  function gpg(args, { input, time } = {}) {
    if (!used) mkdirSync(home, { mode: 0o700 });
    used = true;
    const clock = time ? ['--faked-system-time', `${Date.parse(time) / 1000}!`] : [];
    const quiet = ['--no-tty', '--yes', '--pinentry-mode', 'loopback', '--passphrase', ''];
    const batch = args.includes('--command-fd') ? [] : ['--batch'];
    return run('gpg', ['--homedir', home, ...batch, ...quiet, ...clock, ...args], {
      input,
      maxBuffer: 2 ** 28,
    });
  }

  const exported = (fingerprint) => gpg(['--armor', '--export', fingerprint]).toString();
  const created = (status) => /KEY_CREATED \w (\w+)/.exec(status)[1].toLowerCase();

  /** `armoured` is the public key as it was made. After a change, call `exported`. */
  function makeKey(name, { algorithm = 'ed25519', usage = 'sign', expires = 'never', time } = {}) {
    const args = ['--status-fd', '1', '--quick-generate-key', name, algorithm, usage, expires];
    const fingerprint = created(gpg(args, { time }));
    return { name, fingerprint, armoured: exported(fingerprint) };
  }

  function addSubkey(
    { fingerprint },
    { algorithm = 'ed25519', usage = 'sign', expires = 'never', time } = {},
  ) {
    return created(
      gpg(['--status-fd', '1', '--quick-add-key', fingerprint, algorithm, usage, expires], { time }),
    );
  }

  /** Revokes the key, or its subkey of this number from 1. `reason` is gpg's: 1 compromised, 3 retired. */
  function revoke({ fingerprint }, { subkey, reason = 1, time } = {}) {
    const answers = [...(subkey ? [`key ${subkey}`] : []), 'revkey', 'y', reason, '', 'y', 'save', ''];
    gpg(['--command-fd', '0', '--edit-key', fingerprint], { input: answers.join('\n'), time });
  }

  const revocationCertificate = ({ fingerprint }) =>
    readFileSync(`${home}/openpgp-revocs.d/${fingerprint.toUpperCase()}.rev`, 'utf8');

  const signer =
    (command) =>
    (keys, input, options = [], time = undefined) => {
      const users = [keys].flat().flatMap(({ fingerprint }) => ['--local-user', fingerprint]);
      return gpg([...users, ...options, command], { input, time });
    };

  return {
    gpg,
    makeKey,
    addSubkey,
    revoke,
    revocationCertificate,
    exported: ({ fingerprint }) => exported(fingerprint),
    clearsign: signer('--clearsign'),
    sign: signer('--sign'),
    detachSign: signer('--detach-sign'),
  };
}

/** What a person knows who has imported these keys and trusts them. */
export const trusting = (...keys) => ({
  openPgpKeys: keys.map(({ armoured }) => armoured),
  fingerprints: keys.map(({ fingerprint }) => fingerprint),
});
