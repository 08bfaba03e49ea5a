import { parseArgs } from 'node:util';
import { CountersignError } from '../error.ts';
import { quoted } from '../messages/visible.ts';
import { serve } from './serve.ts';

/** Fixed, because a browser keeps its data by address: another port is another, empty, app. */
const DEFAULT_PORT = '7420';

export async function serveCommand(args: string[]): Promise<number> {
  const { port } = parseArgs({ args, options: { port: { type: 'string', default: DEFAULT_PORT } } }).values;
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new CountersignError('usage', `--port takes a number from 0 to 65535, not ${quoted(port)}.`);
  }
  console.log(`Countersign is running at ${(await serve(Number(port))).url}`);
  return 0;
}
