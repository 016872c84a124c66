import { DateTime } from 'luxon';
import { describe, expect, test } from 'vitest';
import { loadBenchmark, loadRiskFree } from '../../src/data/index.js';
import { diskFiles } from '../../src/node/index.js';
import { days, filesWith, folderWith, lines, load, near, read, returnsOf } from './fixtures.js';

const walk = (dates, seed) => {
  let price = 100;
  return dates.map((date) => [date, (price *= 1 + 0.04 * ((seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5))]);
};
/** A year and a half of daily closes, without Good Friday. */
const DAYS = days('2021-02-01', 390).filter((date) => date !== '2021-04-02');
const [FUND, UNRELATED] = [walk(DAYS, 12_345_678), walk(DAYS, 987_654_321)];

const startOf =
  (unit, shift = 0) =>
  (date) =>
    DateTime.fromISO(date).startOf(unit).plus({ days: shift }).toISODate();
const [monday, sunday, first] = [startOf('week'), startOf('week', -1), startOf('month')];
/** Each period's last close, under its label. */
const labelled = (label, rows = FUND) => [...new Map(rows.map(([date, price]) => [label(date), price]))];
const plain = (rows, name = 'FUND') => lines(`Date,${name}`, rows.map(String));
const bars = (rows) => lines('Date,Open,Close', ...rows.map(([date, price]) => `${date},1,${price}`));
const changes = (rows) => rows.slice(1).map(([, price], t) => price / rows[t][1] - 1);

async function benchmarked(data, index, options = {}, ofIndex = {}) {
  const folder = folderWith({ 'FUND.csv': data, 'index.csv': index });
  const loaded = await load({ file: 'FUND.csv', ...options }, folder);
  return { ...loaded, series: await loadBenchmark({ file: 'index.csv', ...ofIndex }, loaded, diskFiles(folder)) };
}

describe.each([
  ['Monday bars', bars, monday, 'weekly'],
  ['Sunday bars', bars, sunday, 'weekly'],
  ['closes dated Monday', plain, monday, 'weekly'],
  ['closes dated the Sunday before', plain, sunday, 'weekly'],
  ['closes dated the Sunday after', plain, startOf('week', 6), 'weekly'],
  ['closes dated the 1st', plain, first, 'monthly'],
  ['quarterly bars', bars, startOf('quarter'), 'quarterly'],
])('%s', (_, write, label, frequency) => {
  const rows = labelled(label);
  const expected = near(changes(rows));

  test('meet a daily benchmark at the end of each period, and keep their dates', async () => {
    const { market, series } = await benchmarked(write(rows), plain(FUND));
    expect([...series.returns]).toEqual(expected);
    expect(market.dates).toEqual(rows.slice(1).map(([date]) => date));
  });

  test('serve as the benchmark of daily data', async () => {
    expect([...(await benchmarked(plain(FUND), write(rows), { frequency })).series.returns]).toEqual(expected);
  });

  test('agree with daily files', async () => {
    const { market } = await read({ 'FUND.csv': write(rows), 'daily.csv': plain(FUND, 'SAME') }, { frequency });
    for (const asset of ['FUND', 'SAME']) expect(returnsOf(market, asset)).toEqual(expected);
  });
});

test('a long table and arrays may mix daily values with those dated at the start', async () => {
  const months = labelled(first);
  const long = lines('Date,Ticker,Close', [
    ...FUND.map(([d, p]) => `${d},D,${p}`),
    ...months.map(([d, p]) => `${d},M,${p}`),
  ]);
  expect(returnsOf((await read(long, { frequency: 'monthly' })).market, 'M')).toEqual(near(changes(months)));

  const data = { dates: months.slice(1).map(([date]) => date), returns: { M: changes(months) } };
  const { returns } = await loadBenchmark({ file: 'i.csv' }, await load(data), filesWith({ 'i.csv': plain(FUND) }));
  expect([...returns.subarray(1)]).toEqual(near(changes(months).slice(1)));
});

test("closes that the benchmark shows to be Monday's own stay so", async () => {
  const mondays = FUND.filter(([date]) => date === monday(date));
  const { series } = await benchmarked(plain(mondays), plain(FUND));
  expect([...series.returns]).toEqual(near(changes(mondays)));
  expect(series.warnings).toEqual([]);
});

test("a stock's monthly closes under each first day of trading are moved, though it only half follows the index", async () => {
  const dates = days('2010-01-04', 1565);
  const [index, own] = [walk(dates, 12_345_678), walk(dates, 987_654_321)];
  const stock = index.map(([date, price], t) => [date, price * own[t][1] ** 2.2]);
  const opening = (date) => dates.find((day) => day >= `${date.slice(0, 8)}01`);
  const { series } = await benchmarked(plain(labelled(opening, stock)), plain(index));
  expect([...series.returns]).toEqual(near(changes(labelled(opening, index))));
});

test('where nothing shows which day is meant there is a warning, and datedAt settles it', async () => {
  const seen = async (datedAt) => {
    const { series } = await benchmarked(plain(labelled(monday)), plain(UNRELATED), { datedAt });
    return [[...series.returns], series.warnings.map(({ code }) => code).filter((code) => code !== 'GAP_FILLED')];
  };
  const onFridays = near(changes(labelled(monday, UNRELATED)));
  expect(await seen()).toEqual([onFridays, ['START_DATED']]);
  expect(await seen('start')).toEqual([onFridays, []]);
  expect(await seen('end')).toEqual([near(changes(UNRELATED.filter(([date]) => date === monday(date)))), []]);
});

test('series that are dated alike, or by the same months, are left in peace', async () => {
  const ends = labelled((date) => DateTime.fromISO(date).endOf('month').toISODate(), UNRELATED);
  for (const index of [labelled(first, UNRELATED), ends]) {
    const { series } = await benchmarked(plain(labelled(first)), plain(index));
    expect([...series.returns]).toEqual(near(changes(ends)));
    expect(series.warnings).toEqual([]);
  }
});

test('Monday bars earn the rate of the Friday on which their period begins', async () => {
  const rates = lines('Date,Rate', ...DAYS.map((date) => `${date},${date === monday(date) ? 0 : 0.05}`));
  const folder = folderWith({ 'FUND.csv': bars(labelled(monday)), 'rates.csv': rates });
  const { earned } = await loadRiskFree(
    { file: 'rates.csv', unit: 'fraction' },
    await load({ file: 'FUND.csv' }, folder),
    diskFiles(folder),
  );
  expect(earned[3]).toBeCloseTo(1.05 ** (1 / 52) - 1, 12);
});
