import { createServer } from 'node:http';
import { parseArgs } from 'node:util';
import { listen, site } from '../relay/site.ts';
import { PORT_FLAG, portOf } from './flags.ts';

export async function serveCommand(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { port: PORT_FLAG } });
  const port = await listen(createServer(site()), portOf(values.port), '127.0.0.1');
  console.log(`Countersign is running at http://localhost:${port}/`);
  return 0;
}
