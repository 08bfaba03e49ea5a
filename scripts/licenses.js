import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The LGPL asks for this text beside its own, and the package does not carry it. */
const GPL = new URL('../src/documents/openpgp/GPL-3.0.txt', import.meta.url);

/** The names and keywords of emoji are Unicode's, and their package does not say so. */
const UNICODE = new URL('UNICODE-3.0.txt', import.meta.url);

const packages = new Set();

/** For a package whose data reaches a bundle without being imported. */
export const notePackage = (folder) => packages.add(folder);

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
  const source = 'Source: the npm package of this name and version.';
  const body = license?.startsWith('LGPL-3') ? [lesserNotice(name), text, readFileSync(GPL, 'utf8')] : [text];
  if (name === 'emojibase-data')
    body.push('Its data comes from Unicode and its CLDR, under this licence:', readFileSync(UNICODE, 'utf8'));
  return [`## ${name} ${version} (${license})`, source, ...body, ...bundledLicenses(folder)].join('\n\n');
}

/** unpdf carries PDF.js and its decoders inside it, with their licences in this folder. */
function bundledLicenses(folder) {
  const inner = join(folder, 'dist/licenses');
  if (!existsSync(inner)) return [];
  return readdirSync(inner).map((file) => `### ${file}\n\n${readFileSync(join(inner, file), 'utf8').trim()}`);
}

function lesserNotice(name) {
  return (
    `This app uses ${name}. The library and its use are covered by the GNU Lesser General Public License, ` +
    'which follows, with the GNU General Public License that it builds on. The library is a file of its own ' +
    `in \`assets/\`, whose name begins with \`${name}\`. To use another version, install that version in ` +
    'the source of this app and run `npm run build`.'
  );
}
