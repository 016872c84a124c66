import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../../src/index.js';
import { byName, folderWith, jsonOf, numbersOf, once, randomData, ROOT, startCli } from '../../helpers.js';

const data = randomData(1, 80, 3);
const base = { data, window: 10 };
const pluginOf = (body, more = '') =>
  `export default { name: 'mine', ${more} async allocate({ date, state, window }, params) { ${body} } };`;
/** One worker, since each further one is a process or a thread to start. */
const run = (files, strategies, workers = 1) =>
  runStudy(join(folderWith({ ...files, 'study.json': { ...base, strategies } }), 'study.json'), { workers });

describe('a plugin given by path', () => {
  test('may be TypeScript that imports tailwalk and its own files, with nothing installed', async () => {
    const files = {
      'lib/level.ts': 'export const level: number = 0.8;',
      'mine.ts': `import { cvar, defineStrategy, distortionRisk, z, type Context } from 'tailwalk';
        import { level } from './lib/level.js';
        export default defineStrategy({
          name: 'mine',
          params: z.object({ confidence: z.number().default(level) }),
          allocate: ({ window, optimize }: Context, { confidence }) => optimize({ minimize: distortionRisk(window, cvar(confidence)) }),
        });`,
    };
    const result = await run(files, ['./mine.ts', { use: 'cvar', params: { confidence: 0.8 } }]);
    expect(byName(result, 'mine').rebalances).toEqual(byName(result, 'cvar').rebalances);
    await expect(run(files, [{ use: './mine.ts', params: { confidnce: 0.5 } }])).rejects.toThrow(
      'Did you mean "confidence"?',
    );
  });

  test("finds Node's modules, and its own files by every name that Node or TypeScript allows", async () => {
    const files = {
      'mine.ts': `import path from 'path'; import { first } from './params.js'; import rest from './rest.cjs';
        ${pluginOf("return { [path.basename('a/A0')]: first, ...rest };")}`,
      'params.ts': 'export const first: number = 0.5;',
      'rest.cjs': `require('fs').statSync(require.resolve('./share'));
        module.exports = { A1: require('./share'), A2: require('tailwalk').z.number().parse(require('./folder')) };`,
      'share.json': '0.3',
      'folder/index.js': 'module.exports = 0.2;',
    };
    expect((await run(files, ['./mine.ts'])).strategies[0].rebalances[0].weights).toEqual([0.5, 0.3, 0.2]);
  });

  test('finds what it would under Node', async () => {
    // Each case sets `one` to 1.
    const cases = {
      'parent.cjs': 'const one = module.parent && module.paths.length && module.path === __dirname ? 1 : 0;',
      'namesake.cjs': "const one = require('./namesake');",
      'condition.cjs': "const one = require('#either');",
      'reloads.cjs': `require('./count.cjs')(); delete require.cache[require.resolve('./count.cjs')];
        const one = require('./count.cjs')();`,
      'frozen.ts': "const one = require('./frozen.cjs').length;",
      'resolves.ts': "const one = Number(require.resolve('./frozen.js').endsWith('frozen.ts'));",
      'json.mjs': "import caps from './caps.json' with { type: 'json' }; const one = caps.A0;",
      'required.cjs': "const { one } = require('./meta.mjs');",
      'meta.mjs': `import caps from './caps.json'; const { url } = import.meta;
        export const one = import.meta.resolve('./absent') === new URL('absent', url).href ? caps.A0 : 0;`,
      'cycle.mjs': "const [, { one }] = await Promise.all([import('./a.mjs'), import('./b.mjs')]);",
      'inline.mjs': "const { one } = await import('data:text/javascript,export const one = 1');",
    };
    const files = {
      'package.json': { imports: { '#either': { import: './a.mjs', require: './namesake.json' } } },
      'namesake.json': '1',
      'count.cjs': 'let n = 0; module.exports = () => ++n;',
      'frozen.cjs': 'module.exports = Object.freeze([0]);',
      'caps.json': { default: 0.5, A0: 1 },
      'a.mjs': "import 'node:fs'; import './b.mjs';",
      'b.mjs': "import 'node:fs'; import './a.mjs'; export const one = 1;",
    };
    for (const [file, source] of Object.entries(cases)) {
      const exporting = file.endsWith('.cjs') ? 'module.exports =' : 'export default';
      files[file] = `${source} ${exporting} { name: '${file}', allocate: () => ({ A1: one }) };`;
    }
    const names = Object.keys(cases);
    const { strategies } = await run(
      files,
      names.map((file) => `./${file}`),
    );
    expect(strategies.map(({ name, rebalances: [first] }) => [name, first.reason ?? first.weights])).toEqual(
      names.map((name) => [name, [0, 1, 0]]),
    );
  });

  test('is told the line of a slip in its code', async () => {
    const source = `interface Unused {\n  a: 1;\n}\n${pluginOf('\nreturn window.prices.map(() => 1);')}`;
    const { strategies } = await run({ 'mine.ts': source }, ['./mine.ts']);
    expect(strategies[0].rebalances[0].reason).toMatch(/'map'\) \(mine\.ts, line 5\)$/);
  });

  describe('may be JavaScript', () => {
    const files = {
      'mine.cjs': "module.exports = { name: 'mine', allocate: () => ({ A1: 1 }) };",
      'mine.mjs': `import { defineStrategy } from 'tailwalk'; export default defineStrategy({ name: 'mine', allocate: () => ({ A1: 1 }) });`,
      'mine.js': `const weights = await Promise.resolve({ A1: 1 }); ${pluginOf('return weights;')}`,
      'late.mjs': `import { z } from 'tailwalk'; const weights = await z.any().parseAsync({ A1: 1 }); ${pluginOf('return weights;')}`,
    };
    const names = Object.keys(files);
    const result = once(() =>
      run(
        files,
        names.map((name) => ({ use: `./${name}`, name })),
      ),
    );

    test.each(names)('%s', async (name) => {
      expect(byName(await result(), name).rebalances[0].weights).toEqual([0, 1, 0]);
    });
  });

  test.each([
    ['export default { name: ', 'does not load'],
    ["import 'no-such-package';", 'no-such-package'],
    ['export const mine = 1;', 'exports no strategy'],
    [`process.exit(0); ${pluginOf('')}`, 'mine.ts does not load: it called process.exit(0)'],
    [`setTimeout(() => process.exit(0), 20); ${pluginOf('')}`, 'mine.ts does not load: it called process.exit(0)'],
    [`await new Promise(() => {}); ${pluginOf('')}`, 'mine.ts awaits a promise that never settles'],
    [
      `import { readFile } from 'node:fs/promises'; const late = readFile('missing.json'); ${pluginOf('await late;')}`,
      'mine.ts does not load: ENOENT',
    ],
    [pluginOf('', 'validate: () => process.exit(0),'), 'mine.ts fails its checks: it called process.exit(0)'],
  ])('%s is refused', async (source, words) => {
    await expect(run({ 'mine.ts': source }, ['./mine.ts'])).rejects.toMatchObject({
      code: 'BAD_PLUGIN',
      message: expect.stringContaining(words),
    });
  });

  test('has its parameters checked and converted by its own schema, before validate sees them', async () => {
    const params = `params: z.object({ n: z.int().default(2), pick: z.string().transform((name) => () => name) }),
      validate: ({ assets }, { pick }) => (assets.includes(pick()) ? undefined : 'no ' + pick()),`;
    const files = { 'mine.js': `import { z } from 'zod'; ${pluginOf('return { [params.pick()]: 1 };', params)}` };
    const using = (params) => run(files, [{ use: './mine.js', params }]);
    const [mine] = (await using({ pick: 'A2' })).strategies;
    expect(mine).toMatchObject({ params: { n: 2 }, rebalances: { 0: { weights: [0, 0, 1] } } });
    await expect(using({ pick: 'B' })).rejects.toMatchObject({
      code: 'BAD_PARAMS',
      message: expect.stringMatching(/\(mine\): no B$/),
    });
    await expect(using({ pick: 'A2', n: 'x' })).rejects.toThrow('strategies[0].params.n is "x", but must be');
  });

  test('has its own variables for each cell, on any number of workers', async () => {
    const files = {
      'package.json': { type: 'module' },
      'counter.js': 'let calls = 0; export const next = () => calls++;',
      'mine.js': `import { next } from './counter.js'; ${pluginOf('return { [window.assets[(next() + params.shift) % 3]]: 1 };')}`,
    };
    const strategies = [{ use: './mine.js', grid: { shift: [0, 1, 2] } }];
    const result = await run(files, strategies);
    expect(result.strategies.map(({ rebalances }) => rebalances[0].weights.indexOf(1))).toEqual([0, 1, 2]);
    expect(numbersOf(await run(files, strategies, 3))).toBe(numbersOf(result));
  });

  test('prints to standard error, and cannot keep the process alive', async () => {
    const source = `console.log('loading'); setInterval(() => {}, 1000); ${pluginOf("console.log('deciding'); process.stdout.write('raw'); return { A0: 1 };")}`;
    const folder = folderWith({ 'mine.js': source, 'study.json': { ...base, strategies: ['./mine.js'] } });
    expect(jsonOf(await startCli(folder, 'run', 'study.json', '--json').done).stderr).toMatch(/loading[^]*deciding/);
  });
});

describe('the sample plugin', () => {
  test('refuses a lookback longer than the window', async () => {
    const files = { 'momentum.ts': readFileSync(join(ROOT, 'examples/starter/momentum.ts')) };
    await expect(run(files, [{ use: './momentum.ts', grid: { lookback: [10, 11] } }])).rejects.toThrow(
      '(momentum lookback=11): lookback is 11, but the window holds 10 returns',
    );
  });
});
