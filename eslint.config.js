import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder imports only from those before it. */
const LAYERS = [
  'crypto',
  'messages',
  'rules',
  'storage',
  'server',
  'documents',
  'proof',
  'backup',
  'sync',
  'audio',
  'ui',
  'relay',
  'cli',
];
const NODE_LAYERS = ['relay', 'cli'];
const PAGE_LAYERS = ['audio', 'ui'];

/** The rules have no clock, storage, network or chance, so that everyone who applies them agrees. */
const IMPURE = [
  ...['Date', 'performance', 'setTimeout', 'setInterval', 'crypto', 'process'],
  ...['window', 'document', 'navigator', 'localStorage', 'indexedDB', 'fetch', 'WebSocket'],
];
const RANDOM = { object: 'Math', property: 'random' };

const UNUSED = { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] };

function layerRules(layer, index) {
  const later = LAYERS.slice(index + 1);
  const barred = NODE_LAYERS.includes(layer) ? [...PAGE_LAYERS, ...later] : later;
  const patterns = [{ regex: `^(\\.\\./)+(${barred.join('|')})/`, message: `${layer} may not import this.` }];
  if (layer !== 'ui') patterns.push({ regex: '^react', message: 'React stays in ui.' });
  if (!NODE_LAYERS.includes(layer))
    patterns.push({ regex: '^node:', message: 'This code also runs in a page.' });
  const pageGlobals = PAGE_LAYERS.includes(layer) ? [] : ['window', 'document', 'localStorage'];
  return {
    files: [`src/${layer}/**`],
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
  LAYERS.map(layerRules).map((config) => ({ ...config, ignores: ['**/*.css'] })),
  {
    files: ['src/rules/**'],
    rules: { 'no-restricted-globals': ['error', ...IMPURE], 'no-restricted-properties': ['error', RANDOM] },
  },
);
