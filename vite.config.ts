import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vitest/config';
import { blockingScript } from './scripts/blocking-script.js';
import { emojiData } from './scripts/emoji-data.js';
import { noteLicenses, writeLicenses } from './scripts/licenses.js';
import { serviceWorker } from './scripts/service-worker.js';
import { CONTENT_SECURITY_POLICY } from './src/contentSecurityPolicy.ts';

/** Built pages only: the development server relies on inline scripts. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset[^>]*>/,
      `$&\n    <meta http-equiv="Content-Security-Policy" content="${CONTENT_SECURITY_POLICY}" />`,
    ),
};

/** Only for xml-crypto's own imports, so that no other package is handed an empty module. */
const xmlCryptoWithoutNode = {
  name: 'xml-crypto-without-node',
  enforce: 'pre',
  resolveId: (id: string, importer = '') =>
    /^(crypto|util|xpath)$/.test(id) && /node_modules[\\/]xml-crypto[\\/]/.test(importer)
      ? fileURLToPath(new URL('src/documents/xml/withoutNode.ts', import.meta.url))
      : null,
} satisfies Plugin;

/** One file for each step of a start, with all that it imports. Left alone, the shared parts make forty. */
const STAGES = [
  { name: 'start', test: /src[\\/]main\.tsx$/, priority: 4 },
  { name: 'shell', test: /src[\\/]ui[\\/]shell[\\/]Shell\.tsx$/, priority: 3 },
  { name: 'chat', test: /src[\\/]ui[\\/]chat[\\/]pane[\\/]ChatView\.tsx$/, priority: 2 },
  { name: 'signing', test: /src[\\/]server[\\/]operations[\\/]index\.ts$/, priority: 1 },
];

const { QUICK, THOROUGH } = process.env;

/** Run only with THOROUGH, so that CI stays under 25 minutes on two cores. */
const SLOWEST = THOROUGH
  ? []
  : [
      'test/browser/{audit,crash,disputes,firefox,passkey,proxy,push}.test.ts',
      'test/model/{hardships,stalling}.test.ts',
      'test/{relay/kills,server/linking,sync/faults}.test.ts',
    ];

/** Left out of a quick run: whole histories, thousands of messages, long conversations in jsdom, and many rounds of scrypt. */
const LONG = [
  'test/model/**',
  'test/sync/{faults,evidence,groups,disowned,secrecy,deletion,choices}.test.ts',
  'test/sync/witness/{stamping,keeping}.test.ts',
  'test/backup/{backup,union}.test.ts',
  'test/server/linking.test.ts',
  'test/limits.test.ts',
  'test/relay/{kills,small}.test.ts',
  'test/ui/chat/{everyday,answering,disputes,forwarding}.test.tsx',
];

const publicDir = 'src/ui/shell/offline/public';

export default defineConfig({
  base: './',
  plugins: [
    react(),
    contentSecurityPolicy,
    blockingScript('src/ui/kit/styles/appearance.ts'),
    emojiData(),
    xmlCryptoWithoutNode,
    noteLicenses(),
    writeLicenses(),
    serviceWorker('src/ui/shell/offline/serviceWorker.ts', publicDir),
  ],
  publicDir,
  // As names, the keys of a table such as Unicode's would double its size.
  json: { namedExports: false },
  build: {
    assetsInlineLimit: 0,
    // The lists of what each part imports would weigh more than they save: most of that is loaded already.
    modulePreload: {
      polyfill: false,
      resolveDependencies: (_, all, { hostType }) => (hostType === 'html' ? all : []),
    },
    rolldownOptions: { output: { codeSplitting: { groups: STAGES } } },
  },
  worker: { format: 'es', plugins: () => [xmlCryptoWithoutNode, noteLicenses()] },
  optimizeDeps: { rolldownOptions: { plugins: [xmlCryptoWithoutNode] } },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 40_000 } },
    // Many tests mostly wait, so two cores have room for three.
    maxWorkers: 3,
    globalSetup: 'test/support/keyFolder.ts',
    projects: process.env.BENCH
      ? [
          {
            extends: true,
            test: {
              name: 'bench',
              include: ['test/bench/*.bench.ts'],
              testTimeout: 3_600_000,
              hookTimeout: 3_600_000,
              fileParallelism: false,
            },
          },
        ]
      : [
          {
            extends: true,
            test: {
              name: 'unit',
              include: ['test/**/*.test.ts'],
              exclude: ['test/browser/**', 'test/package.test.ts', ...SLOWEST, ...(QUICK ? LONG : [])],
              // Files then share their imports and keys. Only long tests replace a module.
              isolate: !QUICK,
            },
          },
          // Projects run in the order of their names. This one is slow, and would otherwise run last and alone.
          { extends: true, test: { name: 'install', include: ['test/package.test.ts'] } },
          {
            extends: true,
            test: {
              name: 'component',
              include: ['test/ui/**/*.test.tsx'],
              exclude: QUICK ? LONG : [],
              environment: 'jsdom',
              setupFiles: 'test/support/jsdom.ts',
            },
          },
          {
            extends: true,
            test: {
              name: 'browser',
              include: ['test/browser/**/*.test.ts'],
              exclude: SLOWEST,
              testTimeout: 240_000,
            },
          },
        ],
  },
});
