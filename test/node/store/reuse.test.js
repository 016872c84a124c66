import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadRun, runStudy } from '../../../src/index.js';
import { folderWith, numbersOf, once, query, randomData, writeFiles } from '../../helpers.js';

const data = randomData(1, 90, 4);
const base = { data, window: 12, costs: { bps: 10 }, strategies: ['equal-weight', 'cvar'] };

/** A run with the strategies that it computed, and its notices. */
async function run(study, db, options) {
  const events = [];
  const result = await runStudy(study, { db, onEvent: (event) => events.push(event), ...options });
  const computed = events.filter(({ type }) => type === 'end').map(({ strategy }) => strategy);
  return { ...result, computed: computed.sort(), notices: events.map(({ message }) => message).join('\n') };
}

const asJson = (value) => JSON.parse(JSON.stringify(value));
const newDatabase = () => join(folderWith(), 'runs.db');

test('a stored run reads back whole, and SQL finds the same numbers', async () => {
  const db = newDatabase();
  const named = { ...data, assets: ['A"0', "x'); DROP TABLE runs; --", '__proto__', '7203', 'Index'], maxGap: 0 };
  named.returns = data.returns.map((row, t) => [t > 60 ? NaN : row[0], ...row.slice(1), row[1] / 2]);
  const study = {
    ...base,
    data: named,
    riskFree: 0.02,
    rebalance: { every: 2, lag: 1 },
    flows: [{ every: 'quarter', amount: 5 }],
    benchmark: { column: 'Index' },
    strategies: [
      { use: 'wang', grid: { beta: [0.6, 0.9] } },
      { use: 'cvar', constraints: { minReturn: 0.02 }, onFailure: 'stop' },
      'tuned',
    ],
    universes: { count: 2, periods: 20 },
    frontiers: [{ points: 3 }],
  };
  const result = await runStudy(study, { db });
  expect(asJson(await loadRun(db))).toEqual(asJson(result));

  const [{ name, wealth, rebalances, metrics }] = result.strategies;
  const rows = (sql) => query(db, sql, name);
  expect((await rows('SELECT wealth FROM wealth WHERE strategy = ? ORDER BY date')).map((row) => row.wealth)).toEqual(
    wealth,
  );
  expect(await rows("SELECT value FROM metrics WHERE strategy = ? AND metric = 'sharpe'")).toEqual([
    { value: metrics.sharpe },
  ]);
  const totals = await rows('SELECT sum(weight) AS total FROM weights WHERE strategy = ? GROUP BY date');
  expect(totals).toEqual(rebalances.map(() => ({ total: expect.closeTo(1, 9) })));
  expect(await rows('SELECT DISTINCT asset FROM trades WHERE strategy = ?')).toContainEqual({ asset: '__proto__' });
});

describe('finished work', () => {
  test('is reused, and the run says so', async () => {
    const db = newDatabase();
    const first = await run(base, db);
    const second = await run(base, db);
    expect(second).toMatchObject({ run: 2, computed: [], notices: expect.stringContaining('Reused 2 strategies') });
    expect(numbersOf(second)).toBe(numbersOf(first));
    expect((await run(base, db, { fresh: true })).computed).toEqual(['cvar', 'equal-weight']);
  });

  test('leaves only a new strategy to compute, unless that moves the start', async () => {
    const db = newDatabase();
    await run(base, db);
    const plus = (strategy) => run({ ...base, strategies: [strategy, ...base.strategies] }, db);
    expect((await plus('mad')).computed).toEqual(['mad']);
    expect((await plus({ use: 'mad', window: 20 })).computed).toEqual(['cvar', 'equal-weight', 'mad']);
  });

  test('is not served once anything that bears on it has changed', async () => {
    const db = newDatabase();
    await run(base, db);
    const changes = [
      { data: { ...data, returns: data.returns.with(50, [0, 0, 0, 0]) } },
      { data: { ...data, periodsPerYear: 50 } },
      { data: { ...data, membership: data.assets.map((asset, j) => ({ asset, from: data.dates[j === 0 ? 40 : 0] })) } },
      { start: data.dates[30] },
      { costs: { bps: 11 } },
      { riskFree: 0.01 },
      { initialWealth: 5 },
      { flows: [{ every: 'year', amount: 1 }] },
      { rebalance: { lag: 1 } },
      { constraints: { maxWeight: 0.5 } },
      { estimator: { scenarioHalfLife: 5 } },
      { cash: { reserve: 0.1 } },
      { onFailure: 'stop' },
      { strategies: [{ use: 'cvar', params: { confidence: 0.5 } }] },
    ];
    for (const change of changes)
      expect((await run({ ...base, ...change }, db)).computed, JSON.stringify(change)).toContain('cvar');
  });

  test('serves two strategies that differ in name alone', async () => {
    const db = newDatabase();
    const study = { ...base, strategies: ['a', 'b'].map((name) => ({ use: 'cvar', name })) };
    expect(numbersOf(await run(study, db))).toBe(numbersOf(await run(study, db)));
  });

  test('covers universes, and more of them add only the new ones', async () => {
    const db = newDatabase();
    const study = (count) => ({ ...base, universes: { count, periods: 30 } });
    await run(study(3), db);
    const more = await run(study(5), db);
    expect(more.notices).toContain('Reused 3 universes');
    expect(numbersOf(more)).toBe(numbersOf(await runStudy(study(5))));
  });
});

describe("a plugin's result", () => {
  const plugin = (pick) =>
    `import { asset } from './choice.js'; export default { name: 'mine', allocate: () => ({ [${pick}]: 1 }) };`;
  const setUp = (source) => {
    const files = {
      'mine.ts': source,
      'choice.ts': "export const asset = 'A0';",
      'study.json': { ...base, strategies: ['./mine.ts'] },
    };
    const folder = folderWith(files);
    return { folder, again: () => run(join(folder, 'study.json'), join(folder, 'runs.db'), { workers: 1 }) };
  };

  test('is reused until its source or a file that it imports changes', async () => {
    const { folder, again } = setUp(plugin('asset'));
    await again();
    expect((await again()).computed).toEqual([]);
    writeFiles(folder, { 'choice.ts': "export const asset = 'A1';" });
    expect((await again()).strategies[0].rebalances[0].weights).toEqual([0, 1, 0, 0]);
    writeFiles(folder, { 'mine.ts': plugin("'A2'") });
    expect((await again()).strategies[0].rebalances[0].weights).toEqual([0, 0, 1, 0]);
  });

  test('or one that it requires, whose name without the extension is its own', async () => {
    const folder = folderWith({
      'mine.cjs': "module.exports = { name: 'mine', allocate: () => require('./mine') };",
      'mine.json': { A0: 1 },
      'study.json': { data: randomData(1, 14, 2), window: 10, strategies: ['./mine.cjs'] },
    });
    const again = () => run(join(folder, 'study.json'), join(folder, 'runs.db'), { workers: 1 });
    await again();
    writeFiles(folder, { 'mine.json': { A1: 1 } });
    expect((await again()).strategies[0].rebalances[0].weights).toEqual([0, 1]);
  });

  describe('is never reused where it may depend on', () => {
    const sources = {
      environment: plugin('process.env.ASSET ?? asset'),
      chance: plugin('Math.random() < 2 && asset'),
      clock: plugin('Date.now() && asset'),
      files: `import 'node:fs'; ${plugin('asset')}`,
      imports: `const later = (name) => import(name); ${plugin('asset')}`,
    };
    const names = Object.keys(sources);
    const secondRun = once(async () => {
      const { folder, again } = setUp(plugin('asset'));
      const strategies = ['./mine.ts', ...names.map((name) => ({ use: `./${name}.ts`, name }))];
      writeFiles(folder, { 'study.json': { ...base, strategies } });
      for (const name of names) writeFiles(folder, { [`${name}.ts`]: sources[name] });
      await again();
      return again();
    });

    test.each(names)('%s', async (name) => {
      expect(await secondRun()).toMatchObject({
        computed: names.toSorted(),
        notices: expect.stringMatching(`Never reused.*: .*${name}`),
      });
    });
  });
});
