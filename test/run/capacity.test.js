import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadRun, runStudy } from '../../src/index.js';
import { byName, cli, folderWith, query, randomData, ROOT } from '../helpers.js';

const data = randomData(1, 80, 4);
/** Each week's losers gain the next, so buying them leads until impact eats the gain. */
for (let t = 1; t < 80; t++) data.returns[t] = data.returns[t].map((r, j) => r - 0.4 * data.returns[t - 1][j]);

const base = {
  data,
  window: 20,
  riskFree: 0.02,
  series: { volume: { dates: ['2001-01-02'], assets: data.assets, values: [[1e6, 2e6, 3e6, 4e6]] } },
  costs: { bps: 2, impact: { volume: 'volume' } },
  strategies: [
    { use: 'equal-weight', name: '<b>Losers', select: [{ by: 'return', periods: 1, bottom: 1 }] },
    { use: 'mean-variance', costs: { amortize: 2 } },
    'tuned',
  ],
};
const capacity = [1e6, 1e3, 1e7];
const figuresOf = ({ name, cagr, sharpe }) => ({ name, cagr, sharpe });

test('each size gives exactly what the study gives with that initial wealth, on any number of threads', async () => {
  const study = { ...base, rebalance: { lag: 1 }, flows: [{ every: 'quarter', amount: 50 }] };
  const result = await runStudy({ ...study, capacity }, { workers: 2 });
  expect(result.capacity.map(({ initialWealth }) => initialWealth)).toEqual(capacity);
  const turnovers = new Set();
  for (const { initialWealth, strategies, benchmark } of result.capacity) {
    const alone = await runStudy({ ...study, initialWealth }, { workers: 1 });
    const expected = [...alone.strategies, alone.benchmark].map(({ name, metrics }) => figuresOf({ name, ...metrics }));
    expect([...strategies, benchmark].map(figuresOf)).toEqual(expected);
    expect(strategies[0].sharpeDifference).toBeCloseTo(alone.comparisons[0].sharpeDifference, 12);
    turnovers.add(strategies[1].annualTurnover.toFixed(2));
  }
  expect(turnovers.size).toBe(3);
  expect(result.strategies).toEqual((await runStudy(study)).strategies);
});

test('a study that starts with the size at which a lead is gone has next to none of it', async () => {
  const sizes = [1e3, 1e4, 3e4, 1e5, 3e5, 1e6, 3e6];
  const result = await runStudy({ ...base, capacity: sizes });
  for (const metric of ['sharpe', 'cagr']) {
    const { goneAt, aheadAt, summary } = result.capacityLimits[0][metric];
    const { strategies, benchmark } = await runStudy({ ...base, initialWealth: goneAt });
    const lead = result.capacity[0].strategies[0][`${metric}Difference`];
    expect(aheadAt).toEqual(sizes.filter((size) => size < goneAt));
    expect(Math.abs(strategies[0].metrics[metric] - benchmark.metrics[metric])).toBeLessThan(0.05 * lead);
    expect(summary).toMatch(/is gone between .* and .*, at about/);
  }
  const large = result.capacity.filter(({ strategies }) => strategies.some(({ largeTrades }) => largeTrades > 0));
  const message = expect.stringContaining(`At ${large.length} of 7 sizes`);
  expect(result.warnings).toMatchObject([{ code: 'LARGE_TRADE', message }]);
});

test('a series benchmark is the same at every size, and ruin ends a lead', async () => {
  const index = data.dates.map((date, t) => `${date},${0.001 * (t % 3)}`);
  const file = join(folderWith({ 'index.csv': ['Date,Index', ...index].join('\n') }), 'index.csv');
  const study = { ...base, strategies: base.strategies.slice(0, 1), benchmark: { file, kind: 'returns' } };
  const { benchmark, ...result } = await runStudy({ ...study, capacity: [1e3, 1e15] });
  expect(result.capacity.map((size) => size.benchmark.cagr)).toEqual([benchmark.metrics.cagr, benchmark.metrics.cagr]);
  expect(result.capacity[1].strategies[0].status).toBe('ruined');
  expect(result.capacityLimits[0].cagr).toMatchObject({ goneAt: 1e15, summary: expect.stringContaining('ruined') });
  expect(result.warnings.map(({ code }) => code)).toContain('CAPACITY_TROUBLE');
});

test('the database alone gives the sizes again: as JSON, a view, an export and a section of the report', async () => {
  const folder = folderWith({ 'study.json': { ...base, capacity, universes: { count: 2, periods: 30 } } });
  const [db, out] = [join(folder, 'tailwalk.db'), join(folder, 'again.html')];
  const { stdout } = await cli(folder, 'run', 'study.json');
  expect(stdout).toMatch(/Strategy +1,000 +1 million +10 million\n<b>Losers +\d.*\n(.*\n)*- The lead of <b>Losers/);
  const [fresh, stored] = [await runStudy(join(folder, 'study.json')), await loadRun(db, 1, { out })];
  for (const key of ['capacity', 'capacityLimits', 'universes']) expect(stored[key]).toEqual(fresh[key]);

  const sql = "SELECT initial_wealth, sharpe FROM capacity WHERE strategy = 'tuned' ORDER BY initial_wealth DESC";
  const sharpe = byName(fresh.capacity[2], 'tuned').sharpe;
  expect((await query(db, sql))[0]).toEqual({ initial_wealth: 1e7, sharpe: expect.closeTo(sharpe, 13) });
  const csv = (await cli(folder, 'export', '--table', 'capacity')).stdout.trim().split('\n');
  expect(csv).toHaveLength(1 + 3 * 4);
  expect(csv.find((line) => line.startsWith('tuned,10000000,'))).toContain(String(sharpe));
  const html = readFileSync(out, 'utf8');
  expect(html.match(/The lead of .*?Losers in Sharpe ratio is gone/)?.[0]).toMatch(/of &\S+;b&\S+;Losers/);
  expect(html.includes('<b>Losers')).toBe(false);
});

test("a broken run resumes with the sizes that it has, and another initialWealth's run reuses them", async () => {
  const [db, stop] = [join(folderWith(), 'runs.db'), new AbortController()];
  const study = { ...base, capacity };
  const breakOff = ({ type, done, total }) => type === 'progress' && done > 0.8 * total && stop.abort();
  await expect(runStudy(study, { db, workers: 1, signal: stop.signal, onEvent: breakOff })).rejects.toThrow();
  const run = async (changed) => {
    const events = [];
    const result = await runStudy({ ...study, ...changed }, { db, onEvent: (event) => events.push(event) });
    const { done, total } = events.findLast(({ type }) => type === 'progress');
    expect(done).toBe(total);
    return { ...result, notices: events.map(({ message }) => message).join('\n') };
  };
  const resumed = await run({});
  expect(resumed.notices).toMatch(/Resuming run 1[^]*Reused 2 sizes/);
  expect(resumed.capacity).toEqual((await runStudy(study)).capacity);
  expect((await run({ initialWealth: 500, capacity: [...capacity, 5] })).notices).toContain('Reused 3 sizes');
  expect((await run({ costs: { ...base.costs, bps: 3 } })).notices).not.toContain('Reused');
});

test('bad sizes are refused, and sizes that cannot matter are named', async () => {
  for (const bad of [[], [0], [1e6, 1e6], ['1m'], 1e6])
    await expect(runStudy({ ...base, capacity: bad })).rejects.toThrow(/capacity/);
  const { warnings } = await runStudy({ ...base, costs: { bps: 5 }, capacity });
  expect(warnings.map(({ code }) => code)).toEqual(['IDLE_CAPACITY']);
});

test('a run without capacity has none to export', async () => {
  const folder = folderWith({ 'study.json': base });
  await cli(folder, 'run', 'study.json');
  const stderr = expect.stringContaining('Run 1 has no capacity');
  expect(await cli(folder, 'export', '--table', 'capacity')).toMatchObject({ status: 2, stderr });
});

test('the example runs without a fallback, and shows a lead that is gone', async () => {
  const result = await runStudy(join(ROOT, 'examples/mandates/capacity.yaml'));
  expect(result.warnings.map(({ code }) => code)).toEqual(['LARGE_TRADE']);
  expect(result.capacityLimits[0].sharpe.aheadAt).toEqual([1e5, 1e6]);
});
