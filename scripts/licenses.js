import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const packages = new Set();

/** Notes the packages whose code is in a bundle. Vite's own list would miss those that only a worker uses. */
export const noteLicenses = () => ({
  name: 'note-licenses',
  renderChunk(_, { moduleIds }) {
    for (const id of moduleIds)
      packages.add(/^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'))?.[0]);
  },
});

export const writeLicenses = () => ({
  name: 'write-licenses',
  generateBundle() {
    const sections = [...packages].filter(Boolean).map(section).sort();
    this.emitFile({
      type: 'asset',
      fileName: 'licenses.md',
      source: ['# Libraries in this app', ...sections].join('\n\n'),
    });
  },
});

function section(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const text = file ? readFileSync(join(folder, file), 'utf8').trim() : '';
  return `## ${name} ${version} (${license})\n\nSource: the npm package of this name and version.\n\n${text}`;
}
