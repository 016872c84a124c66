import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder may import only from those before it. `strategies/` comes after `plugin`, the only one that it may use. */
const CORE = [
  'common',
  'math',
  'data',
  'select',
  'estimate',
  'terms',
  'measures',
  'costs',
  'optimize',
  'backtest',
  'plugin',
  'evaluate',
  'analysis',
  'report',
  'study',
  'run',
];
const FOLDERS = [...CORE, 'app', 'node', 'cli'];

const HOST_PACKAGES = ['sqlite3', 'piscina', 'bullmq', 'ioredis', 'jiti', 'yahoo-finance2', 'read-excel-file/node'];
const ONLY_HOSTS = 'The core runs anywhere: only src/node and src/cli may use this. Have it handed in.';
const noHost = { regex: `^(node:|(${[...builtinModules, ...HOST_PACKAGES].join('|')})(/|$))`, message: ONLY_HOSTS };

/** `start` matches the path as far as `src`. */
const throughIndex = (start, folders) => ({
  regex: `^${start}(${folders.join('|')})/(?!((store|queue|yahoo)/)?(index|api)\\.js$)`,
  message: 'Import from another folder through its index.js.',
});

const forbid = (files, ...patterns) => ({
  files,
  rules: {
    'no-restricted-imports': ['error', { patterns: patterns.map((pattern) => ({ ...pattern, caseSensitive: true })) }],
    'no-restricted-syntax': [
      'error',
      ...patterns.map(({ regex, message }) => ({
        selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002F')}/]`,
        message,
      })),
    ],
  },
});

const importsPointOneWay = FOLDERS.map((folder, position) => {
  const later = [...FOLDERS.slice(position + 1), ...(position <= FOLDERS.indexOf('plugin') ? ['strategies'] : [])];
  const runsInBrowser = CORE.includes(folder) || folder === 'app';
  return forbid(
    [`src/${folder}/**`],
    {
      regex: `^(\\.\\./)+((${later.join('|')})/|(index|core|api)\\.js$)`,
      message: `src/${folder} may import only from the folders before it.`,
    },
    // A subfolder of src/node may have the name of a folder of the core, but lies one step nearer.
    throughIndex(folder === 'node' ? '\\.\\./\\.\\./' : '(\\.\\./)+', FOLDERS.slice(0, position)),
    ...(runsInBrowser ? [noHost] : []),
  );
});

export default defineConfig(
  { ignores: ['dist', 'reports'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  {
    files: ['**/*.ts', '**/*.tsx'],
    extends: [typescript.configs.strict],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['src/report/browser/**', 'src/app/**', 'test/browser/**', 'bench/**'],
    languageOptions: { globals: globals.browser },
  },
  importsPointOneWay,
  forbid(['src/core.ts', 'src/api.ts'], noHost, { regex: '^\\./(node/|cli/|index)', message: ONLY_HOSTS }),
  forbid(['strategies/**'], noHost, {
    regex: '^\\.\\./(?!src/plugin/api\\.js$)',
    message: 'A built-in strategy uses only the public plugin API.',
  }),
  forbid(['test/**', 'bench/**'], throughIndex('(\\.\\./)+src/', FOLDERS)),
  {
    files: ['src/**', 'strategies/**'],
    ignores: ['src/node/**', 'src/cli/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        {
          globals: ['process', 'Buffer', 'require', 'global', 'setImmediate'].map((name) => ({
            name,
            message: ONLY_HOSTS,
          })),
          checkGlobalObject: true,
        },
      ],
    },
  },
);
