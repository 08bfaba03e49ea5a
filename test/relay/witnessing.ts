import { readFileSync, writeFileSync } from 'node:fs';
import { scratch } from '../support/tools.ts';

export const HASH = 'ab'.repeat(32);

export function post({ url }, body, headers = {}) {
  const all = { 'Content-Type': 'application/timestamp-query', ...headers };
  return fetch(`${url}timestamp`, { method: 'POST', body, headers: all });
}

export const bytesOf = async (response) => new Uint8Array(await (await response).arrayBuffer());
export const stamp = (client, bytes, ref = 1) => client.ask({ t: 'stamp', ref }, bytes);

/** `openssl ts` in a scratch folder. Call it outside a test. */
export function opensslTs() {
  const { path, run } = scratch();
  const openssl = (line) => run('openssl', line.split(' '));
  const saved = (name, bytes) => (writeFileSync(path(name), bytes), name);
  saved('data', 'agreed');
  return {
    path,
    run,
    openssl,
    saved,
    query: (flags = '-sha256 -cert') => openssl(`ts -query -data data ${flags}`),
    describe: (response) => String(openssl(`ts -reply -in ${saved('r.tsr', response)} -text`)),
    verify(query, response, pem, more = '') {
      const files = `-queryfile ${saved('q.tsq', query)} -in ${saved('r.tsr', response)}`;
      return String(openssl(`ts -verify ${files} -CAfile ${saved('ca.pem', pem)}${more}`)).trim();
    },
    /** A key and a self-signed certificate that OpenSSL makes. */
    authority(name, key = 'ec -pkeyopt ec_paramgen_curve:P-256', usage = 'critical,timeStamping') {
      const files = `-keyout ${name}.key -out ${name}.crt`;
      openssl(`req -x509 -newkey ${key} -nodes -subj /CN=${name} ${files} -addext extendedKeyUsage=${usage}`);
      const [secret, certificate] = ['key', 'crt'].map((end) => readFileSync(path(`${name}.${end}`), 'utf8'));
      return { key: secret, certificate };
    },
  };
}
