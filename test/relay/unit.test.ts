import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lacks, scratch } from '../support/tools.ts';
import { documented } from './documented.ts';

const { path } = scratch();

test.skipIf(lacks('systemd-analyze'))('systemd finds no fault in the documented unit', () => {
  const verify = (text) => {
    writeFileSync(path('countersign-relay.service'), text);
    const { status, stderr } = spawnSync('systemd-analyze', ['verify', path('countersign-relay.service')]);
    // It only warns of a setting that it does not know, and it also speaks of this machine's own units.
    return { status, warned: String(stderr).includes('countersign-relay') };
  };
  expect(verify(documented('ini'))).toEqual({ status: 0, warned: false });
  expect(verify(documented('ini').replace('Restart=', 'Restrat=')).warned).toBe(true);
});
