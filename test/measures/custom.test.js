// The user's own measure, as a file and as an object.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { allocate, defineMeasure, riskTerm, runStudy, scaled, stdev, sumOf, z } from '../../src/index.js';
import { cli, cliJson, folderWith, numbersOf, randomData, writeFiles } from '../helpers.js';
import { dowWindow, farthest } from '../strategies/support.js';

const data = randomData(3, 110, 5);
const base = { data, window: 30, rebalance: { every: 10 }, costs: { bps: 5 } };

/** The built-in `downside` again. */
const SHORTFALL = `import { defineMeasure, z } from 'tailwalk';
export default defineMeasure({
  name: 'shortfall',
  params: { level: z.number().max(1).default(0) },
  ofLosses(losses, probabilities, { level }) {
    const slopes = losses.map((loss, t) => (loss + level > 0 ? probabilities[t] : 0));
    return { value: slopes.reduce((total, slope, t) => total + slope * (losses[t] + level), 0), slopes };
  },
});`;

const usesOf = (measure, key) => [
  { use: 'mean-risk', name: 'grid', params: { measure }, grid: { [key]: [0, 0.01] } },
  { use: 'mean-risk', name: 'ratio', params: { measure, objective: 'max-ratio' } },
  { use: 'risk-parity', params: { measure } },
  {
    use: 'max-return',
    constraints: {
      riskLimits: [
        { measure: 'worst', max: 1 },
        { measure, [key]: -0.01, max: 0.007 },
      ],
    },
  },
];

it('serves by its path in every use, with its own parameters, on any number of workers and in allocate', async () => {
  const folder = folderWith({
    'mine.ts': SHORTFALL,
    'study.json': { ...base, strategies: usesOf('./mine.ts', 'level') },
  });
  const path = join(folder, 'study.json');
  const builtIn = { ...base, strategies: usesOf('downside', 'threshold') };
  const [ours, theirs] = [await runStudy(path, { workers: 2 }), await runStudy(builtIn)];
  expect(ours.strategies[1].params).toMatchObject({ measure: './mine.ts', level: 0.01 });
  ours.strategies.forEach(({ rebalances, wealth }, i) => {
    expect(rebalances.filter(({ status }) => status === 'ok').length).toBeGreaterThan(4);
    expect(farthest(wealth, theirs.strategies[i].wealth)).toBeLessThan(1e-5);
  });
  expect(numbersOf(await runStudy(path, { workers: 1 }))).toBe(numbersOf(ours));
  const [today, twin] = [await allocate(path), await allocate(builtIn)];
  today.strategies.forEach(({ weights }, i) =>
    expect(farthest(weights, twin.strategies[i].weights)).toBeLessThan(1e-6),
  );
});

it('is reused until its file or its parameters change', async () => {
  const study = (level) => ({ ...base, strategies: [{ use: 'mean-risk', params: { measure: './mine.ts', level } }] });
  const folder = folderWith({ 'mine.ts': SHORTFALL, 'study.json': study(0) });
  const isReused = async () => /Reused.*mean-risk/.test((await cliJson(folder, 'run', 'study.json')).stderr);
  expect([await isReused(), await isReused()]).toEqual([false, true]);
  writeFiles(folder, { 'study.json': study(0.01) });
  expect(await isReused()).toBe(false);
  writeFiles(folder, { 'mine.ts': SHORTFALL.replace('value: ', 'value: 1 + ') });
  expect(await isReused()).toBe(false);
});

it.each([
  [{ params: { measure: './none.ts' } }, /params.measure: .*none.ts/],
  [{ params: { measure: './empty.ts' } }, /exports no measure. End it with: export default defineMeasure/],
  [{ params: { measure: './mine.ts', level: 2 } }, /params.level is 2, but must be at most 1/],
  [{ params: { measure: './mine.ts', confidence: 0.9 } }, /mine.ts has no confidence/],
  [
    { constraints: { riskLimits: [{ measure: './mine.ts', levl: 0, max: 1 }] } },
    /levl is not a known key. Did you mean "level"/,
  ],
])('refuses %j', async (spec, message) => {
  const study = { ...base, strategies: [{ use: 'mean-risk', ...spec }] };
  const folder = folderWith({ 'mine.ts': SHORTFALL, 'empty.ts': 'export default 1;', 'study.json': study });
  expect(await cli(folder, 'run', 'study.json')).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

it('may be an object that is made of terms', async () => {
  const blend = defineMeasure({
    name: 'blend',
    params: z.object({ share: z.number().default(0.5) }),
    term: (window, { share }) =>
      sumOf(scaled(share, stdev(window)), scaled(1 - share, riskTerm(window, { measure: 'cvar' }))),
  });
  const { strategies } = await runStudy({
    ...base,
    strategies: [{ use: 'mean-risk', params: { share: 0 }, grid: { measure: [blend] } }, 'cvar'],
  });
  expect(strategies[0].name).toBe('mean-risk measure=blend');
  expect(farthest(strategies[0].wealth, strategies[1].wealth)).toBeLessThan(1e-8);
});

const pick = (losses, rank) => [...losses.keys()].sort((a, b) => losses[b] - losses[a])[rank];
const squares = (losses) => losses.reduce((total, loss) => total + loss ** 2, 0);

it.each([
  [
    'value at risk',
    (losses) => ({ value: losses[pick(losses, 3)], slopes: losses.map((_, t) => Number(t === pick(losses, 3))) }),
    /not convex/,
  ],
  ['a concave one', (losses) => ({ value: -squares(losses), slopes: losses.map((loss) => -2 * loss) }), /not convex/],
  [
    'slopes 2% off',
    (losses) => ({ value: squares(losses), slopes: losses.map((loss) => 2.04 * loss) }),
    /slopes are wrong/,
  ],
  ['no slopes', (losses) => squares(losses), /must return \{ value, slopes \}/],
  ['a slope of NaN', (losses) => ({ value: 1, slopes: losses.map(() => NaN) }), /not a finite number/],
])('never answers with %s, and names it', async (name, ofLosses, message) => {
  const measure = defineMeasure({ name, ofLosses });
  const { strategies } = await runStudy({
    ...base,
    strategies: [
      { use: 'mean-risk', params: { measure } },
      { use: 'max-return', constraints: { riskLimits: [{ measure, max: 0.05 }] } },
    ],
  });
  for (const { status, reason } of strategies.flatMap(({ rebalances }) => rebalances)) {
    expect(status).toBe('fallback');
    expect(reason).toContain(`The measure ${name}`);
    expect(reason).toMatch(message);
  }
});

it('gives the line of a slip in its file', async () => {
  const study = { ...base, strategies: [{ use: 'mean-risk', params: { measure: './mine.ts' } }] };
  const folder = folderWith({ 'mine.ts': SHORTFALL.replace('losses.map', 'losses.mop'), 'study.json': study });
  const { strategies } = await runStudy(join(folder, 'study.json'));
  expect(strategies[0].rebalances[0].reason).toMatch(/The measure shortfall: .*mop.*\(mine.ts, line 6\)/);
});

it('tells a plugin to import a measure, and not to name its path', () => {
  expect(() => riskTerm(dowWindow(), { measure: './mine.ts' })).toThrow(/Import it/);
});
