import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importRule } from './scripts/import-rule.js';

/**
 * Within each of these, a folder imports only from those before it. Files beside the folders come after them,
 * except in `src`, where all may use them.
 */
const ORDER = {
  src: [
    ...['crypto', 'messages', 'rules', 'storage', 'core'],
    ...['documents', 'proof', 'backup', 'sync', 'audio', 'metadata'],
    ...['server', 'ui', 'relay', 'cli'],
  ],
  'src/core': ['stored', 'identity', 'reading', 'admission', 'writing', 'groups', 'drafts'],
  'src/ui': [
    ...['kit', 'session'],
    ...['people', 'content', 'evidence', 'chat', 'settings', 'serverView', 'welcome'],
    'shell',
  ],
  'src/ui/kit': ['styles', 'format', 'browser', 'controls'],
  'src/ui/session': [
    'tab',
    'live',
    'people',
    'relay',
    'devices',
    'drafts',
    'chat',
    'voice',
    'evidence',
    'settings',
  ],
  'src/ui/people': ['names', 'keys', 'devices', 'users', 'contacts', 'relay'],
  'src/ui/content': ['pdf', 'zoom', 'files', 'voice', 'message'],
  'src/ui/evidence': ['export', 'details', 'certificates', 'verify', 'enclosures'],
  'src/ui/chat': [
    ...['tidying', 'list', 'answering', 'disputes', 'emoji', 'message'],
    ...['approvals', 'selecting', 'timeline', 'composer', 'shared', 'pane'],
  ],
  'src/ui/settings': ['backup', 'keys', 'devices', 'lock'],
  'src/ui/shell': ['offline'],
};

/** The entry points, which stand after every folder. */
const ENTRY = /^src\/(main\.tsx|index\.ts|node\.ts)$/;
const NODE_ONLY = /^src\/(relay\/|cli\/|storage\/sqlite\/|node\.ts$)/;
const PAGE_ONLY = /^src\/(audio\/|ui\/|main\.tsx$)/;

/** The rules have no clock, storage, network or chance, so that everyone who applies them agrees. */
const IMPURE = [
  ...['Date', 'performance', 'setTimeout', 'setInterval', 'crypto', 'process'],
  ...['window', 'document', 'navigator', 'localStorage', 'indexedDB', 'fetch', 'WebSocket'],
];
const RANDOM = { object: 'Math', property: 'random' };

const UNUSED = { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] };

/** Whether a path leads through a folder that should be in an order, and is not. */
function unlisted(path) {
  const parts = path.split('/');
  return parts.slice(1, -1).some((folder, index) => {
    const parent = parts.slice(0, index + 1).join('/');
    return ORDER[parent] ? !ORDER[parent].includes(folder) : parent.startsWith('src/ui/');
  });
}

/** Where a file stands among the folders of one of its ancestors. */
function rank(path, parent) {
  const [name, ...below] = path.slice(parent.length + 1).split('/');
  if (below.length > 0) return ORDER[parent].indexOf(name);
  return parent === 'src' && !ENTRY.test(path) ? -1 : Infinity;
}

function orderFault(file, target) {
  if (unlisted(target ?? file)) return 'Give that folder its place in ORDER, in eslint.config.js.';
  const broken = Object.keys(ORDER).find(
    (parent) =>
      [file, target].every((path) => path?.startsWith(`${parent}/`)) &&
      rank(target, parent) > rank(file, parent),
  );
  return broken && `In ${broken}, a folder imports only from those before it: ${ORDER[broken].join(', ')}.`;
}

function platformFault(file, target = '') {
  if (/^react/.test(target) && !/^src\/(ui\/|main\.tsx$)/.test(file)) return 'React stays in ui.';
  if (NODE_ONLY.test(file)) return PAGE_ONLY.test(target) && 'That code needs a page.';
  return (target.startsWith('node:') || NODE_ONLY.test(target)) && 'This code also runs in a page.';
}

/** These compute on what they are given, and can reach no Server. */
const PURE = [
  ...['server/app/vocabulary', 'server/app/entryFacts', 'proof/Report', 'proof/trustedKeys'],
  'proof/account/account',
  ...['knowledge', 'trustFile', 'x509/certification', 'x509/names', 'x509/pkiFiles'].map(
    (name) => `documents/${name}`,
  ),
].map((name) => `src/${name}.ts`);

/** The Server's own workings are left out, since they lead to its Core. */
const DOOR = /^src\/server\/(app\/|(Server|User|Chat|Item|Outgoing)\.ts$)/;
const BEHIND_DOOR = /^src\/(core|storage|sync|proof|backup|documents|server)\//;

/** Whoever has one of these has the Server. */
const HOLDS_SERVER = /^src\/(server\/|ui\/session\/live\/(ServerContext|useServer|useLive)\.ts$)/;

function doorFault(file, target) {
  if (!file.startsWith('src/ui/')) return undefined;
  const inSession = file.startsWith('src/ui/session/');
  if (!target) return inSession && file.endsWith('.tsx') && 'Components stay out of session.';
  if (PURE.includes(target) && !file.startsWith('src/ui/kit/')) return undefined;
  if (BEHIND_DOOR.test(target) && !DOOR.test(target))
    return 'The page goes through the Server: use or add a facet in src/server/app.';
  return !inSession && HOLDS_SERVER.test(target) && 'Only the hooks in ui/session talk to the Server.';
}

const INSIDES = 'Identifier[name=/^(CORE|CALLS|Core|Calls|Store|Vault|Directory)$/]';
const LEAKS = [
  'ExportSpecifier',
  'PropertyDefinition[key.type!="PrivateIdentifier"]',
  'MethodDefinition[key.type!="PrivateIdentifier"] > FunctionExpression > .returnType',
  'ExportNamedDeclaration > FunctionDeclaration > .returnType',
  'ExportNamedDeclaration > VariableDeclaration :function > .returnType',
  'ExportNamedDeclaration > TSInterfaceDeclaration',
].map((place) => ({ selector: `${place} ${INSIDES}`, message: 'A facet keeps the Core to itself.' }));

const layout = {
  rules: { order: importRule(orderFault), platform: importRule(platformFault), door: importRule(doorFault) },
};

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
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { layout },
    rules: { 'layout/order': 'error', 'layout/platform': 'error', 'layout/door': 'error' },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/audio/**', 'src/ui/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'localStorage'] },
  },
  { files: ['src/server/app/**'], rules: { 'no-restricted-syntax': ['error', ...LEAKS] } },
  {
    files: ['src/rules/**'],
    rules: { 'no-restricted-globals': ['error', ...IMPURE], 'no-restricted-properties': ['error', RANDOM] },
  },
);
