import fc from 'fast-check';
import { expect, test } from 'vitest';
import { days, folderWith, lines, load, read, seeded } from './fixtures.js';

const DATES = days('2021-03-01', 60);

function walk(seed, start = 50, volatility = 0.04, dates = DATES) {
  const random = seeded(seed);
  return dates.map(() => Number((start *= Math.exp(volatility * (random() - 0.5))).toFixed(3)));
}

const [A, B] = [walk(1), walk(2)];
const noise = (seed, write, random = seeded(seed)) => DATES.map(() => write(random()));
const beside = (name, values) =>
  lines(
    `Date,A,${name},B`,
    DATES.map((date, t) => [date, A[t], values[t], B[t]].join()),
  );
const doubts = ({ warnings }) => warnings.filter(({ code }) => code === 'NOT_AN_ASSET');

test.each([
  ['the date', DATES.map((date) => date.replaceAll('-', '')), 'date'],
  ['the year', DATES.map(() => 2021), 'date'],
  ['the month', DATES.map((date) => Number(date.slice(5, 7))), 'date'],
  ['the weekday', DATES.map((date) => new Date(date).getUTCDay()), 'date'],
  ['Unix milliseconds', DATES.map(Date.parse), 'date'],
  ['a counter', DATES.map((_, t) => t), 'counter'],
  ['a flag', DATES.map((_, t) => t % 2), 'flag'],
  ['volumes', noise(3, (u) => Math.round(1e6 * (1 + u))), 'volumes'],
  ['changes', A.map((price, t) => (t ? `${(100 * (price / A[t - 1] - 1)).toFixed(2)}%` : '')), 'changes of A'],
])('%s under any header is left out with a notice', async (_, values, what) => {
  const { market, detected, warnings } = await read(beside('sarake', values));
  expect(market.assets).toEqual(['A', 'B']);
  expect(detected.join('\n')).toMatch(new RegExp(`"sarake" holds .*${what}.* left out`));
  expect(warnings).toEqual([]);
});

test.each([
  ['numbers that only rise', DATES.map((_, t) => 5000 + 3 * t)],
  ['a few codes', noise(4, (u) => 10 * Math.ceil(3 * u))],
  ['volumes with decimals', noise(5, (u) => (900 * u + 100).toFixed(3))],
  ['net assets', A.map((price, t) => price * (3e7 + 1000 * t))],
  ["a fund's price beside its value", A.map((price, t) => (price * (1 + 0.001 * Math.sin(t))).toFixed(3))],
])('%s stay, with a warning that assets settles', async (_, values) => {
  const loaded = await read(beside('sarake', values));
  expect(loaded.market.assets).toEqual(['A', 'sarake', 'B']);
  expect(doubts(loaded)).toMatchObject([{ asset: 'sarake', message: expect.stringContaining('in assets') }]);
  expect(doubts(await read(beside('sarake', values), { assets: ['A', 'sarake'] }))).toEqual([]);
});

test.each([
  ['a constant', DATES.map(() => 1)],
  ['a duplicate', A],
  ['a cash account', DATES.map((_, t) => 100 * 1.0001 ** t)],
  ['whole yen', walk(6, 30_000).map(Math.round)],
  ['a price near the year', walk(7, 2021, 0.001)],
])('%s is an asset', async (_, values) => {
  const loaded = await read(beside('sarake', values));
  expect([loaded.market.assets.length, doubts(loaded)]).toEqual([3, []]);
});

test('prices among returns get a warning', async () => {
  const rows = DATES.map((date, t) => [date, (A[t] - A[30]) / 500, (B[t] - B[30]) / 500, A[t]].join());
  expect(doubts(await read(lines('Date,A,B,taso', rows), { kind: 'returns' }))).toMatchObject([{ asset: 'taso' }]);
});

test('a column that is asked for is kept, and arrays only get a warning', async () => {
  const counter = DATES.map((_, t) => t + 1);
  const folder = folderWith({ 'a.csv': beside('rivi', counter) });
  expect((await load({ file: 'a.csv', assets: ['rivi'] }, folder)).market.assets).toEqual(['rivi']);
  expect([...(await load({ file: 'a.csv' }, folder, ['rivi'])).setAside.keys()]).toEqual(['rivi']);
  const inMemory = await load({ dates: DATES, prices: { A, rivi: counter } });
  expect([inMemory.market.assets, doubts(inMemory)]).toMatchObject([['A', 'rivi'], [{ asset: 'rivi' }]]);
});

test('the adjusted close of bars is found by its numbers, and the close prices orders', async () => {
  const bar = (close, t) => [
    A[t - 1] ?? close,
    Math.max(close, A[t - 1] ?? 0) + 0.1,
    Math.min(close, A[t - 1] ?? 99) - 0.1,
    close,
  ];
  const rows = A.map((close, t) => [DATES[t], ...bar(close, t), close * (t < 30 ? 0.45 : 0.5)].join());
  const { market, lastPrices } = await read(lines('Pvm,Avaus,Ylin,Alin,Päätös,Oikaistu', rows));
  expect(market.returns[29]).toBeCloseTo(A[30] / A[29] / 0.9 - 1, 12);
  expect([...lastPrices]).toEqual([A.at(-1)]);
});

test('random walks that start together are never left out or taken for bars, and seldom doubted', async () => {
  let doubted = 0;
  const property = fc.asyncProperty(
    fc.nat(),
    fc.integer({ min: 4, max: 8 }),
    fc.integer({ min: 10, max: 60 }),
    fc.constantFrom(1, 7, 30),
    async (seed, count, length, step) => {
      const dates = days('2001-03-06', length, { step, weekends: step > 1 });
      const walks = Array.from({ length: count }, (_, j) => walk(seed + j, 100, 0.05 * Math.sqrt(step), dates));
      const loaded = await read(
        lines(
          `Date,${walks.map((_, j) => `Fund ${j}`)}`,
          dates.map((date, t) => `${date},${walks.map((own) => own[t])}`),
        ),
      );
      expect(loaded.market.assets).toHaveLength(count);
      doubted += doubts(loaded).length > 0;
    },
  );
  const numRuns = 300;
  await fc.assert(property, { seed: 5, numRuns, endOnFailure: true });
  expect(doubted).toBeLessThan(0.02 * numRuns);
});
