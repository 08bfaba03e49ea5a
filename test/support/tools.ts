import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { onPath } from '../../scripts/tools.js';

/** Whether to skip for want of something. In CI nothing may be skipped, and a quick run looks for nothing. */
function skipUnless(present, what) {
  if (process.env.QUICK) return true;
  if (!present && process.env.CI === 'true') throw new Error(`${what} is missing, and CI skips no test`);
  return !present;
}

export const lacks = (...tools) => tools.some((tool) => skipUnless(onPath(tool), tool));

export function conformance(name) {
  const path = process.env.CONFORMANCE_DIR && join(process.env.CONFORMANCE_DIR, name);
  return { path, missing: skipUnless(path && existsSync(path), `CONFORMANCE_DIR/${name}`) };
}

/** A folder that is removed after the file's tests. Call it outside a test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'countersign-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return {
    folder,
    path: (name) => join(folder, name),
    run: (command, args, options = {}) =>
      execFileSync(command, args, { cwd: folder, stdio: 'pipe', ...options }),
  };
}

/** For long tests whose ground a shorter one also covers. */
export const THOROUGH = !!process.env.THOROUGH;
