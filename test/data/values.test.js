import { describe, expect, test } from 'vitest';
import { evaluateReturns } from '../../src/index.js';
import { days, expectRefusal, lines, load, near, read, returnsOf } from './fixtures.js';

const DATES = days('2021-03-01', 15);
const padded = (values, filler) => DATES.map((_, t) => (t < values.length ? values[t] : filler));
const wide = (A, b) => lines('Date,A,B', ...DATES.map((date, t) => `${date},${A[t]},${b(t)}`));
const prices = (A, options) =>
  read(
    wide(A, (t) => 100 + t),
    options,
  );
const returns = (A, options) =>
  read(
    wide(A, (t) => t / 1000),
    { kind: 'returns', ...options },
  );
const ofA = async (loading) => returnsOf((await loading).market, 'A');
const nothing = (count) => Array(count).fill(NaN);

describe('a total loss', () => {
  test.each([0, '', '#DIV/0!'])('is a price of 0 followed by "%s"', async (filler) => {
    const loading = prices(padded([10, 11, '', 0], filler));
    expect(await ofA(loading)).toEqual(near([0.1, 0, -1, ...nothing(11)]));
    const { warnings, lastPrices } = await loading;
    expect(warnings.map(({ code }) => code)).toEqual(['TOTAL_LOSS', 'GAP_FILLED']);
    expect([...lastPrices]).toEqual([0, 114]);
  });

  test.each([0, '', 0.02, -1, '#DIV/0!', -99])('is a return of -100%% followed by "%s"', async (filler) => {
    const A = padded([0.1, 0.1, 0.1, -1], filler);
    expect(await ofA(returns(A))).toEqual([0.1, 0.1, 0.1, -1, ...nothing(11)]);
    expect(await ofA(returns(A, { frequency: 'weekly', maxGap: 20 }))).toEqual([-1, NaN, NaN]);
  });

  test('is found in percent, after resampling prices, and across files', async () => {
    expect(await ofA(returns(padded([-1, -100], 0), { unit: 'percent' }))).toEqual([-0.01, -1, ...nothing(13)]);
    expect(await ofA(prices(padded(Array(7).fill(10), 0), { frequency: 'weekly' }))).toEqual([-1, NaN]);
    const long = (rows) =>
      lines('Date,Ticker,Close', ...rows.flatMap(([t, a]) => [`${DATES[t]},A,${a}`, `${DATES[t]},B,5`]));
    const files = {
      'a.csv': long([
        [3, 0],
        [2, 0],
      ]),
      'b.csv': long([
        [0, 10],
        [1, 5],
      ]),
    };
    expect(await ofA(read(files))).toEqual([-0.5, -1, NaN]);
  });

  test('before from leaves nothing to buy, unless the asset goes on', async () => {
    const from = DATES[10];
    expect(await ofA(prices(padded([10], 0), { from }))).toEqual(nothing(4));
    expect(await ofA(returns(padded([0.1, -1], 0), { from }))).toEqual(nothing(5));
    expect(await ofA(returns(padded([0.1, -1], 0.02), { from }))).toEqual(Array(5).fill(0.02));
  });

  test('is not a zero that a price follows, even after to, or a column of zeros', async () => {
    await expectRefusal(
      prices(padded([10, 11, 0], 12), { to: DATES[2] }),
      'IMPOSSIBLE_PRICE',
      'A on 2021-03-03',
      'total loss',
    );
    await expectRefusal(prices(padded([], 0)), 'IMPOSSIBLE_PRICE', 'A on 2021-03-01');
  });

  test('of one series does not cut the others short in evaluateReturns', async () => {
    const data = { dates: DATES, returns: { B: padded([], 0.01), A: padded([0.1, -1], 0) } };
    const { strategies } = await evaluateReturns({ data });
    expect(strategies[0].wealth.at(-1)).toBeCloseTo(100 * 1.01 ** 15, 9);
    expect(strategies[1]).toMatchObject({ status: 'ruined', endedOn: DATES[1] });
  });
});

describe('a code for a missing return', () => {
  test.each([-44, -55, -66, -77, -88, -99, -9999])('%d is missing among fractions', async (code) => {
    const A = padded([0.01, code], -0.02);
    expect(await ofA(returns(A))).toEqual(padded([0.01, 0], -0.02));
    expect(await ofA(load({ dates: DATES, returns: { A, B: padded([], 0.01) } }))).toEqual(padded([0.01, 0], -0.02));
  });

  test('is a loss in percent, and an unknown one is not blamed on the unit', async () => {
    expect((await ofA(returns(padded([1, -55], 2), { unit: 'percent' })))[1]).toBe(-0.55);
    await expectRefusal(returns(padded([1.5, -55], 2)), 'IMPOSSIBLE_RETURN', 'unit: percent');
    await expectRefusal(returns(padded([0.01, -9], 0.02)), 'IMPOSSIBLE_RETURN', 'marks a missing value');
  });
});

describe('an empty adjusted column', () => {
  const rows = (write) => [10, 11].map((close, t) => write(DATES[t], close, 5 + t));

  test.each([
    [
      'a long table',
      lines('Date,Ticker,Adj Close,Close', ...rows((d, close, adj) => [`${d},A,,${close}`, `${d},B,${adj},${close}`])),
    ],
    [
      'two header rows',
      lines(
        ',Adj Close,Adj Close,Close,Close',
        'Date,A,B,A,B',
        rows((d, close, adj) => `${d},,${adj},${close},${close}`),
      ),
    ],
    [
      'a folder',
      {
        'A.csv': lines(
          'Date,Close,Adj Close',
          rows((d, close) => `${d},${close},null`),
        ),
        'B.csv': lines(
          'Date,Close,Adj Close',
          rows((d, close, adj) => `${d},${close},${adj}`),
        ),
      },
    ],
  ])('gives way to the close for that asset alone, in %s', async (_, files) => {
    const { market, warnings, lastPrices } = await read(files);
    expect([...market.returns]).toEqual(near([0.1, 0.2]));
    expect([...lastPrices]).toEqual([11, 11]);
    expect(warnings).toEqual([
      { code: 'NOT_ADJUSTED', message: expect.stringContaining('"Adj Close" is empty for A,') },
    ]);
  });
});

test.each([
  ['a NAV beside an index', 'NAV,Total Return Index', {}, 12],
  ['an unadjusted close beside the close', 'Unadjusted Close,Close', {}, 12],
  ['the last date that is used', 'Close,Adj Close', { to: DATES[1] }, 11],
  ['a column that is named', 'Close,Adj Close', { column: 'Adj Close' }, 12],
  ['a price beside returns', 'PRC,RET', { kind: 'returns' }, 12],
  ['the open, where that is read', 'Close,Open', { column: 'Open' }, 0.03],
])('the last price is the traded one: %s', async (_, header, options, price) => {
  const file = lines(`Date,${header}`, `${DATES[2]},12,0.03`, `${DATES[1]},11,0.02`, `${DATES[0]},10,0.01`);
  expect([...(await read(file, options)).lastPrices]).toEqual([price]);
});
