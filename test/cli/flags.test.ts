import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { countersign } from '../support/command.ts';

const FLAGS = {
  '': '--port',
  relay: `--port --host --origin --data --nats --tls-cert --tls-key --token-file
    --push-host --push-contact --no-push
    --witness --witness-key --witness-replaces --tsa --max-stamps --max-address-stamps
    --max-mailbox --max-storage-mb --max-age-days --max-rate --max-connections
    --address-header --max-sender-mb --max-address-mb --max-mailbox-sender --max-cards-mb
    --max-address-cards --max-user-connections --max-address-connections`,
  verify: '--trust --cert --crl --content --at --json',
  key: '--passphrase-file --json',
};

const flagsIn = (text) => [...new Set(text.match(/--[a-z][a-z-]*/g))].sort();
const usages = countersign('--help')
  .stdout.split(/^ {2}countersign /m)
  .slice(1);
const commands = usages.filter((usage) => !usage.startsWith('--version'));
const help = Object.fromEntries(commands.map((usage) => [/^[a-z]*/.exec(usage)[0], flagsIn(usage)]));

test('--version prints the package’s version, and --help names it', () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(countersign('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(usages).toHaveLength(commands.length + 1);
});

test('--help lists exactly these commands, each with exactly its flags', () => {
  expect(help).toEqual(Object.fromEntries(Object.entries(FLAGS).map(([name, all]) => [name, flagsIn(all)])));
});

test('the tables in the docs list exactly these flags', () => {
  const firstCells = ['command', 'relay'].flatMap((page) =>
    readFileSync(`docs/${page}.md`, 'utf8').match(/^\| `(--|countersign ).*? \| /gm),
  );
  expect(flagsIn(firstCells.join())).toEqual(flagsIn(`${Object.values(FLAGS).join()} --version --help`));
});

describe.each(Object.entries(FLAGS))('countersign %s', (command, flags) => {
  // The first flag that is not known ends the command, so nothing is served or read.
  test('takes all of its flags, and stops at one that it does not know', () => {
    const args = flagsIn(flags).flatMap((flag) =>
      ['--json', '--no-push', '--witness'].includes(flag) ? flag : `${flag}=1`,
    );
    const { status, stderr } = countersign(...(command ? [command] : []), ...args, '--unheard-of');
    expect(status).toBe(2);
    expect(stderr).toContain("Unknown option '--unheard-of'");
  });
});

test('a file named like the help flag is checked, and does not pass as intact', () => {
  expect(countersign('verify', '--', '-h')).toMatchObject({ status: 2, stdout: '' });
});

test('a mistyped command is named', () => {
  expect(countersign('verfy')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no command “verfy”'),
  });
});
