import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const NAME = 'service-worker.js';

/** Builds the service worker beside the page, and tells it every file of the build. */
export const serviceWorker = (source, publicDir) => ({
  name: 'service-worker',
  apply: 'build',
  enforce: 'post',
  buildStart() {
    this.emitFile({ type: 'chunk', id: source, fileName: NAME });
  },
  generateBundle(_, bundle) {
    const assets = Object.keys(bundle)
      .filter((file) => file.startsWith('assets/'))
      .sort();
    const statics = readdirSync(publicDir);
    // The names of assets hold their hashes, so only the other files need to be read.
    const contents = [
      assets.join(),
      bundle['index.html'].source,
      ...statics.map((file) => readFileSync(join(publicDir, file))),
    ];
    const version = contents
      .reduce((hash, content) => hash.update(content), createHash('sha256'))
      .digest('hex')
      .slice(0, 16);
    bundle[NAME].code =
      `const BUILD = ${JSON.stringify({ version, files: ['./', ...statics, ...assets] })};\n${bundle[NAME].code}`;
  },
});
