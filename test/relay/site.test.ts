import { expect, test } from 'vitest';
import { relayHere } from '../support/relay.ts';
import { scratch } from '../support/tools.ts';

const { path } = scratch();

test.each(['bytes=5-2', 'bytes=-', 'bytes=1-99999999999999999999', 'nonsense'])(
  'a request for the range %s gets the whole file',
  async (range) => {
    const { url } = await relayHere(path(crypto.randomUUID()));
    const page = await (await fetch(url)).text();
    const asset = new URL(/src="([^"]+\.js)"/.exec(page)[1], url);
    const response = await fetch(asset, { headers: { range } });
    expect([response.status, await response.text()]).toEqual([200, await (await fetch(asset)).text()]);
  },
);
