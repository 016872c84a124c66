import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { runStudy } from '../../../src/index.js';
import { folderWith, randomData } from '../../helpers.js';

const base = { data: randomData(1, 16, 3), window: 10 };
const studyIn = (files, strategies, more) => folderWith({ ...files, 'study.json': { ...base, strategies, ...more } });

describe('each walk has its own copy', () => {
  const strategy = (count) => `{ name: 'mine', allocate: async () => ({ ['A' + ((${count}) % 3)]: 1 }) }`;
  const commonCounter = 'let n = 0; exports.next = () => n++;';
  const esCounter = 'let n = 0; export const next = () => n++;';
  const importing = (from, wait = '') =>
    `import { next } from '${from}'; ${wait} export default ${strategy('next()')};`;
  const esPackage = { type: 'module', exports: './index.js' };
  const kinds = {
    'common.js': { 'common.js': `let n = 0; module.exports = ${strategy('n++')};` },
    'sloppy.cjs': {
      'sloppy.cjs': `#!/usr/bin/env node
        const load = () => import('./counter.mjs');
        with ({ load }) module.exports = ${strategy('(await load()).next()')};`,
    },
    'requires.cjs': {
      'requires.cjs': `const { next } = require('./counter.mjs'); module.exports = ${strategy('next()')};`,
    },
    'typed.cts': { 'typed.cts': `import counter = require('./counter.cjs'); export = ${strategy('counter.next()')};` },
    'helped.ts': { 'helped.ts': `import counter from './counter.cjs'; export default ${strategy('counter.next()')};` },
    'json.mts': {
      'json.mts': `import count from './count.json' with { type: 'json' }; export default ${strategy('count.n++')};`,
      'count.json': { n: 0 },
    },
    'waits.mjs': { 'waits.mjs': importing('./counter.mjs', 'await null;') },
    'helper-waits.ts': {
      'helper-waits.ts': importing('./all.js'),
      'all.ts': "export * from './late.mjs';",
      'late.mjs': "import './all.js'; let n = await Promise.resolve(0); export const next = () => n++;",
    },
    'own-require.mjs': {
      'own-require.mjs': `import module from 'node:module';
        const require = module.createRequire(import.meta.url);
        export default ${strategy("require('./counter.cjs').next()")};`,
    },
    'common-package.ts': {
      'common-package.ts': importing('common'),
      'node_modules/common/index.js': commonCounter,
    },
    'es-package.ts': {
      'es-package.ts': importing('es'),
      'node_modules/es/package.json': esPackage,
      'node_modules/es/index.js': esCounter,
    },
    'waiting-package.ts': {
      'waiting-package.ts': importing('waiting'),
      'node_modules/waiting/package.json': esPackage,
      'node_modules/waiting/index.js': `await null; ${esCounter}`,
    },
    'global.js': { 'global.js': `globalThis.n ??= 0; export default ${strategy('globalThis.n++')};` },
  };

  test('of every kind of file, package and global variable', async () => {
    const files = Object.assign({ 'counter.cjs': commonCounter, 'counter.mjs': esCounter }, ...Object.values(kinds));
    const uses = Object.keys(kinds).flatMap((file) => [1, 2].map((i) => ({ use: `./${file}`, name: `${file} ${i}` })));
    const { strategies } = await runStudy(join(studyIn(files, uses), 'study.json'), { workers: 1 });
    const picksOf = ({ rebalances }) => rebalances.map(({ weights, reason }) => reason ?? weights.indexOf(1)).join('');
    expect(strategies.map((one) => [one.name, picksOf(one)])).toEqual(uses.map(({ name }) => [name, '012012']));
  });
});

test('a plugin is compiled without the temporary folder', async () => {
  const folder = studyIn({ 'mine.ts': "export default { name: 'mine', allocate: () => [1, 0, 0] };" }, ['./mine.ts']);
  const temporary = folderWith();
  vi.stubEnv('TMPDIR', temporary);
  expect((await runStudy(join(folder, 'study.json'), { workers: 1 })).strategies[0].status).toBe('ok');
  expect(readdirSync(temporary)).toEqual([]);
});
