#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { CountersignError, messageOf } from '../error.ts';
import { quoted, visible } from '../messages/visible.ts';
import { DEFAULT_PORT, serve } from './serve.ts';

const USAGE = `Usage: countersign [--port N]

Serves the Countersign app on this computer only, on port ${DEFAULT_PORT} unless told otherwise.`;

async function main(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      port: { type: 'string', default: String(DEFAULT_PORT) },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) {
    console.log(USAGE);
    return;
  }
  if (!/^\d+$/.test(values.port) || Number(values.port) > 65535) {
    throw new CountersignError('usage', `--port takes a number from 0 to 65535, not ${quoted(values.port)}.`);
  }
  const { url } = await serve(Number(values.port));
  console.log(`Countersign is running at ${url}`);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(`countersign: ${visible(messageOf(error))}\nSee countersign --help.`);
  process.exitCode = 2;
});
