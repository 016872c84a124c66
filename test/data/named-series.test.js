import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allocate, loadRun, runStudy } from '../../src/index.js';
import { expectClose } from '../backtest/support.js';
import { byName, datesEvery, folderWith } from '../helpers.js';

const DATES = ['2021-01-29', '2021-02-26', '2021-03-31', '2021-04-30', '2021-05-28'];
const data = { dates: DATES, prices: { A: [10, 11, 12, 11, 13], B: [20, 19, 21, 22, 20] } };

/** What `read` makes of the series `s` on each date but the last. */
async function seen(s, read, study = {}) {
  const answers = [];
  const spy = { name: 'spy', allocate: ({ series }) => (answers.push(read(series.s)), 'hold') };
  const { warnings } = await runStudy({ data, window: 0, series: { s }, strategies: [spy], ...study });
  return Object.assign(answers, { codes: warnings.map(({ code }) => code) });
}
const fileOf = (text) => join(folderWith({ 's.csv': text }), 's.csv');
const latest = async (s, column = 'A') => [...(await seen(s, (series) => series.latest(column)))];

describe('the as-of rule', () => {
  const s = { dates: ['2021-01-29', '2021-02-16', '2021-03-22'], values: { A: [1, -2, 0], B: [5, null, null] } };

  test.each([
    [{}, 'A', [1, -2, 0, 0]],
    [{}, 'b', [5, 5, 5, 5]],
    [{}, 'C', [NaN, NaN, NaN, NaN]],
    [{ delay: 10 }, 'A', [NaN, -2, -2, 0]],
    [{ delay: 11 }, 'A', [NaN, 1, -2, 0]],
    [{ maxAge: 28 }, 'B', [5, 5, NaN, NaN]],
    [{ maxAge: 27 }, 'B', [5, NaN, NaN, NaN]],
    [{ delay: 10, maxAge: 39 }, 'A', [NaN, -2, NaN, 0]],
  ])('with %j gives column %s as %j', async (keys, column, expected) => {
    expect(await latest({ ...s, ...keys }, column)).toEqual(expected);
  });

  test('gives a history without the delay, the empty cells or the limit on age', async () => {
    const [, , third] = await seen({ ...s, delay: 10, maxAge: 10 }, (series) => ['A', 'B', 'C'].map(series.history));
    expect(third).toEqual([
      { dates: ['2021-01-29', '2021-02-16'], values: [1, -2] },
      { dates: ['2021-01-29'], values: [5] },
      { dates: [], values: [] },
    ]);
  });
});

test.each([
  ['long', 'date,ticker,score\n2021-01-15,A,-99.99\n2021-01-15,B,3\n2021-03-15,A,0\n', {}, [-99.99, -99.99, 0, 0]],
  ['with dates along the top', 'Ticker,2021-01-15,2021-03-15,2021-06-15\nA,1,2,3\nB,3,4,5\n', {}, [1, 1, 2, 2]],
  [
    'with a weight among its fields',
    'date,ticker,price,weight\n2021-01-15,A,10,0.4\n2021-01-15,B,20,0.6\n',
    {},
    [0.4, 0.4, 0.4, 0.4],
  ],
  [
    'whose columns are named like fields',
    'Date,A,Value,Size,Close\n2021-01-15,1,2,3,4\n2021-03-15,5,6,7,8\n',
    {},
    [1, 1, 5, 5],
  ],
  ['with one date along the top', 'Ticker,2021-01-15\nA,1\nB,3\n', { transposed: true }, [1, 1, 1, 1]],
  ['of one row', 'Date,A,B\n2021-02-15,0.4,0.6\n', {}, [NaN, 0.4, 0.4, 0.4]],
  [
    'of counters and flags',
    'Date,A,B\n2021-01-15,1,0\n2021-02-15,2,1\n2021-03-15,3,0\n2021-04-15,4,1\n',
    {},
    [1, 2, 3, 4],
  ],
  ['with % signs', 'Date;A;B\n15.01.2021;2,5%;1%\n15.03.2021;-150%;1%\n', {}, [0.025, 0.025, -1.5, -1.5]],
  [
    'in percent',
    'Date,A,B\n2021-01-15,50,x\n2021-03-15,25,1\n',
    { unit: 'percent', assets: ['a'] },
    [0.5, 0.5, 0.25, 0.25],
  ],
])('reads a table %s', async (_, text, keys, expected) => {
  expect(await latest({ file: fileOf(text), ...keys })).toEqual(expected);
});

test("prices and returns become one return for each of the data's periods", async () => {
  const dates = datesEvery(1, 8000).filter((date) => date >= '2021-02-20' && date <= '2021-04-02');
  const expected = [NaN, NaN, 1.01 ** 33 - 1, 1.01 ** 33 - 1].map((value) =>
    value ? expect.closeTo(value, 12) : value,
  );
  expect(await latest({ dates, values: { A: dates.map((_, t) => 1.01 ** t) }, kind: 'prices' })).toEqual(expected);
  expect(await latest({ dates, values: { A: dates.map(() => 1) }, kind: 'returns', unit: 'percent' })).toEqual(
    expected,
  );
});

test.each([
  [
    'on Fridays against Wednesdays is known a period later',
    ['2021-01-06', '2021-01-13', '2021-01-20', '2021-01-27'],
    [NaN, 1, 2],
  ],
  [
    'on Fridays against one Thursday is known at once',
    ['2021-01-08', '2021-01-14', '2021-01-22', '2021-01-29'],
    [1, 2, 3],
  ],
])('a weekly series of returns %s', async (_, dates, expected) => {
  const s = {
    dates: ['2021-01-08', '2021-01-15', '2021-01-22', '2021-01-29'],
    values: { A: [0.01, 0.02, 0.03, 0.04] },
    kind: 'returns',
  };
  const weekly = { dates, returns: { A: [0, 0, 0, 0] } };
  expect([...(await seen(s, (series) => 100 * series.latest('A'), { data: weekly }))]).toEqual(expected);
});

test("a month's return is not known where the data stop within it", async () => {
  const s = { dates: DATES, values: { A: [0.01, 0.02, 0.03, 0.04, 0.05] }, kind: 'returns' };
  const cut = { ...data, dates: DATES.with(-1, '2021-05-10') };
  const tell = {
    name: 'tell',
    allocate: ({ series }) => ({ A: series.s.latest('A') || 0, B: 1 - (series.s.latest('A') || 0) }),
  };
  expect((await allocate({ data: cut, window: 0, series: { s }, strategies: [tell] })).strategies[0].weights[0]).toBe(
    0.04,
  );
});

test('asks which of several fields is meant, by the key of the series', async () => {
  const file = fileOf('date,ticker,close,market_cap\n2021-01-15,A,10,500\n2021-01-15,B,20,300\n');
  await expect(latest({ file })).rejects.toThrow(/Name it with column[^]*--set series.s.transposed/);
  expect(await latest({ file, column: 'market_cap' })).toEqual([500, 500, 500, 500]);
});

test('warns of monthly values on the 1st, unless they have a delay', async () => {
  const s = { dates: ['2021-01-01', '2021-02-01'], values: { A: [1, 2] } };
  expect((await seen(s, () => 0)).codes).toContain('SERIES_NOT_DELAYED');
  expect((await seen({ ...s, delay: 0 }, () => 0)).codes).not.toContain('SERIES_NOT_DELAYED');
});

test('a changed series changes the hash, and nothing is reused', async () => {
  const db = join(folderWith(), 'runs.db');
  const strategies = [{ use: 'proportional', params: { series: 's' } }];
  const run = (B) =>
    runStudy({ data, window: 0, series: { s: { dates: [DATES[0]], values: { A: [1], B } } }, strategies }, { db });
  const [first, second] = [await run([1]), await run([3])];
  expect(second.dataHash).not.toBe(first.dataHash);
  expect(second.strategies[0].rebalances[0].weights).toEqual([0.25, 0.75]);
});

describe('currency', () => {
  const rates = [1.2, 1.1, 1.1, 1.3, 1.25];
  const series = { fx: { dates: DATES.toSpliced(2, 1), values: { EUR: rates.toSpliced(2, 1) } } };
  const common = { window: 2, costs: { bps: 10 }, strategies: ['inverse-volatility'] };
  const currency = { series: 'fx', assets: { A: 'EUR', B: '1/EUR' } };
  const byHand = {
    A: data.prices.A.map((price, t) => price * rates[t]),
    B: data.prices.B.map((price, t) => price / rates[t]),
  };

  test('equals prices that were converted by hand, in the test, its benchmark and the orders', async () => {
    const both = { assets: ['A', 'B'] };
    const studies = [
      { ...common, benchmark: { column: 'A' }, data: { ...data, ...both }, series, currency },
      { ...common, benchmark: { column: 'A' }, data: { dates: DATES, prices: byHand, ...both } },
    ];
    const [ours, theirs] = await Promise.all(studies.map((study) => runStudy(study)));
    expectClose(ours.strategies[0].wealth, theirs.strategies[0].wealth);
    expectClose(ours.benchmark.wealth, theirs.benchmark.wealth);
    const { strategies } = await allocate(studies[0], { holdings: { values: {}, cash: 1000 } });
    expectClose(
      strategies[0].orders.map(({ price }) => price),
      [13 * 1.25, 20 / 1.25],
    );
  });

  test('leaves out the first row of returns', async () => {
    const returns = { dates: DATES, returns: { A: [0.1, 0.1, 0, 0, 0], B: [0, 0, 0, 0, 0] } };
    const study = { data: returns, window: 0, series, currency: { series: 'fx', assets: { A: 'EUR' } } };
    const { rebalances } = (await runStudy({ ...study, strategies: ['equal-weight'] })).strategies[0];
    expect(rebalances.slice(0, 2).map(({ weights }) => weights[0])).toEqual([0, 0.5]);
  });

  test.each([
    [{ assets: { A: 'EURO' } }, {}, /currency.assets.A is "EURO".*Did you mean "EUR"/],
    [{ assets: { AA: 'EUR' } }, {}, /"AA", which is not an asset. Did you mean "A"/],
    [{ series: 'fy' }, {}, /"fy".*Did you mean "fx"/],
    [{}, { maxAge: 20 }, /A has a price on 2021-03-31, but EUR has no known value/],
  ])('refuses %j with %j', async (keys, ofSeries, message) => {
    const study = {
      ...common,
      data,
      series: { fx: { ...series.fx, ...ofSeries } },
      currency: { ...currency, ...keys },
    };
    await expect(runStudy(study)).rejects.toThrow(message);
  });
});

describe('inflation', () => {
  const cpi = { dates: ['2021-01-15', '2021-04-15', '2021-05-25'], values: { CPI: [100, 104, 200] }, delay: 10 };
  const study = { data, window: 0, series: { cpi }, inflation: { series: 'cpi' }, strategies: ['buy-and-hold'] };

  test('gives real growth and real wealth, also from the database alone', async () => {
    const folder = folderWith();
    const [db, first, again] = ['runs.db', 'first.html', 'again.html'].map((file) => join(folder, file));
    const result = await runStudy(study, { db, out: first });
    expect(byName(result, 'buy-and-hold').metrics.realCagr).toBeCloseTo((1.15 / 1.04) ** 3 - 1, 12);
    expect((await loadRun(db, 1, { out: again })).strategies).toEqual(result.strategies);
    expect(readFileSync(first, 'utf8')).toContain('Real wealth');
    expect(readFileSync(again, 'utf8')).toBe(readFileSync(first, 'utf8'));
  });

  test('says why there is none where the index begins late, and refuses a rate of change', async () => {
    const late = await runStudy({ ...study, series: { cpi: { ...cpi, delay: 20 } } });
    expect(late.strategies[0].metrics.realCagr).toBeNull();
    expect(late.warnings).toContainEqual(expect.objectContaining({ code: 'NO_PRICE_INDEX', date: DATES[0] }));
    const rates = { cpi: { ...cpi, values: { CPI: [0.02, -0.01, 0] } } };
    await expect(runStudy({ ...study, series: rates })).rejects.toThrow(/level of a price index/);
  });
});
