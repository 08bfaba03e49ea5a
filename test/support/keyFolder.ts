import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Where the files of one run share the key pairs that they have made, since making them is slow. */
export default function setUp() {
  const folder = (process.env.TEST_KEYS = mkdtempSync(join(tmpdir(), 'countersign-keys-')));
  return () => rmSync(folder, { recursive: true, force: true });
}
