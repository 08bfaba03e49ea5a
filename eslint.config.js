import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Within each of these, a folder imports only from those before it. */
const ORDER = {
  src: [
    ...['crypto', 'messages', 'rules', 'storage', 'core'],
    ...['documents', 'proof', 'backup', 'sync', 'audio'],
    ...['server', 'ui', 'relay', 'cli'],
  ],
  'src/core': ['stored', 'identity', 'reading', 'admission', 'writing', 'groups', 'drafts'],
};
const NODE_LAYERS = ['relay', 'cli'];
const PAGE_LAYERS = ['audio', 'ui'];

/** The rules have no clock, storage, network or chance, so that everyone who applies them agrees. */
const IMPURE = [
  ...['Date', 'performance', 'setTimeout', 'setInterval', 'crypto', 'process'],
  ...['window', 'document', 'navigator', 'localStorage', 'indexedDB', 'fetch', 'WebSocket'],
];
const RANDOM = { object: 'Math', property: 'random' };

const UNUSED = { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] };

const barring = (folders, message) => ({ regex: `^(\\.\\./)+(${folders.join('|')})/`, message });
const after = (parent, folder) => ORDER[parent].slice(ORDER[parent].indexOf(folder) + 1);

/** `inner` is a folder of the layer, if the layer has an order of its own. */
function layerRules(layer, inner) {
  const later = [...after('src', layer), ...(inner ? after(`src/${layer}`, inner) : [])];
  const patterns = [barring(later, `${inner ?? layer} may import only from the folders before it.`)];
  if (layer !== 'ui') patterns.push({ regex: '^react', message: 'React stays in ui.' });
  if (NODE_LAYERS.includes(layer)) patterns.push(barring(PAGE_LAYERS, 'That code needs a page.'));
  else patterns.push({ regex: '^node:', message: 'This code also runs in a page.' });
  const pageGlobals = PAGE_LAYERS.includes(layer) ? [] : ['window', 'document', 'localStorage'];
  return {
    files: [['src', layer, inner, '**'].filter(Boolean).join('/')],
    ignores: ['**/*.css'],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...pageGlobals],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'lib'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { files: ['**/*.{ts,tsx}'], extends: [typescript.configs.recommended], rules: UNUSED },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.strictTypeChecked, reactHooks.configs.flat.recommended],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      ...UNUSED,
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off',
    },
  },
  ORDER.src.flatMap((layer) =>
    [undefined, ...(ORDER[`src/${layer}`] ?? [])].map((inner) => layerRules(layer, inner)),
  ),
  {
    files: ['src/rules/**'],
    rules: { 'no-restricted-globals': ['error', ...IMPURE], 'no-restricted-properties': ['error', RANDOM] },
  },
);
