import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { windowRows } from '../../src/backtest/index.js';
import { periodEnds, periodKey, plainNumber, weekday } from '../../src/data/index.js';
import { days, load, near, read, workbook } from './fixtures.js';

const check = (numRuns, ...args) => fc.assert(fc.asyncProperty(...args), { seed: 20210311, numRuns });
const oneOf = fc.constantFrom;

const firstDay = fc.integer({ min: 0, max: 18_000 }).map((day) => new Date(day * 864e5).toISOString().slice(0, 10));
const price = fc.integer({ min: 1, max: 500_000_000 }).map((cents) => cents / 100);

/** Daily prices with holes. The first asset has none, so no date is dropped. */
const tables = (rows) =>
  fc
    .record({
      first: firstDay,
      assets: fc.shuffledSubarray(['KO', 'BRK.B', 'Nestlé', 'A, Inc.', 'S&P 500', '7203', 'say "x"', '^GSPC'], {
        minLength: 2,
        maxLength: 4,
      }),
      cells: fc.array(fc.tuple(price, ...Array(3).fill(fc.option(price, { freq: 4 }))), {
        minLength: rows,
        maxLength: rows,
      }),
    })
    .map(({ first, assets, cells }) => ({
      dates: days(first, rows),
      assets,
      prices: cells.map((row) => row.slice(0, assets.length)),
    }));

const dialects = fc.record({
  long: fc.boolean(),
  separator: oneOf(',', ';', '\t', '|'),
  locale: oneOf('en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN'),
  useGrouping: fc.boolean(),
  currency: oneOf('', '$', '£'),
  dateFormat: oneOf(
    'yyyy-MM-dd',
    'd/M/yyyy',
    'MM/dd/yyyy',
    'dd.MM.yy',
    'yyyyMMdd',
    'MMM d, yyyy',
    'dd-MMM-yy',
    'cccc, d MMMM yyyy',
    "yyyy-MM-dd'T'HH:mm:ssZZ",
  ),
  missing: oneOf('', 'NA', 'null', '#N/A', '.'),
  quoteAll: fc.boolean(),
  padding: oneOf('', ' '),
  newestFirst: fc.boolean(),
  title: oneOf([], ['Closing prices', ''], ['Exported on 3 May 2020; do not edit, please']),
  footer: oneOf([], ['', 'Source: the exchange']),
  newline: oneOf('\n', '\r\n', '\r'),
  encoding: oneOf('utf8', 'marked', 'utf16le', 'gzip'),
});

function write({ dates, assets, prices }, dialect) {
  const { separator, locale, useGrouping, currency, missing, padding } = dialect;
  const numbers = new Intl.NumberFormat(locale, { useGrouping, minimumFractionDigits: 2 });
  const number = (value) => (value === null ? missing : currency + numbers.format(value));
  const date = (t) => DateTime.fromISO(dates[t], { zone: 'UTC+13', locale: 'en-US' }).toFormat(dialect.dateFormat);
  const order = dialect.newestFirst ? [...dates.keys()].reverse() : [...dates.keys()];
  const rows = dialect.long
    ? [
        ['Ticker', 'Date', 'Close'],
        ...assets.flatMap((asset, j) => order.map((t) => [asset, date(t), number(prices[t][j])])),
      ]
    : [['Date', ...assets], ...order.map((t) => [date(t), ...prices[t].map(number)])];
  const cell = (text) =>
    dialect.quoteAll || text.includes(separator) || text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
  const body = rows.map((row) => row.map(cell).join(separator + padding));
  const text = [...dialect.title, ...body, ...dialect.footer].join(dialect.newline);
  if (dialect.encoding === 'gzip') return gzipSync(text);
  return dialect.encoding === 'utf8'
    ? Buffer.from(text)
    : Buffer.from(`\ufeff${text}`, dialect.encoding.replace('marked', 'utf8'));
}

test('a random table in a random dialect reads back as the same numbers', () =>
  check(200, tables(25), dialects, async (table, dialect) => {
    const { market } = await read(write(table, dialect), { maxGap: 0 });
    const expected = table.prices
      .slice(1)
      .flatMap((row, t) => row.map((value, j) => (value ?? NaN) / (table.prices[t][j] ?? NaN) - 1));
    expect(market).toMatchObject({ assets: table.assets, origin: table.dates[0], dates: table.dates.slice(1) });
    expect([...market.returns]).toEqual(expected);
  }));

const edits = fc.array(
  fc.record({
    at: fc.nat(),
    cut: oneOf(0, 0, 1, 3, 40, 5000),
    insert: oneOf('', '"', ',', ';', '\n', '\n\n', '\0', '-', 'e9', '%', 'Date', '9', '\xff', ' '),
  }),
  { minLength: 1, maxLength: 6 },
);

function mangle(bytes, { at, cut, insert }) {
  const place = at % (bytes.length + 1);
  return Buffer.concat([bytes.subarray(0, place), Buffer.from(insert, 'latin1'), bytes.subarray(place + cut)]);
}

test('a mangled file gives a sound market or a refusal, never a crash', () => {
  const asWorkbook = ({ dates, prices }) =>
    workbook({ Sheet1: [['Date', 'A', 'B', 'C', 'D'], ...dates.map((date, t) => [new Date(date), ...prices[t]])] });
  const texts = fc.tuple(tables(8), dialects).map(([table, dialect]) => write(table, dialect));
  const files = fc.oneof({ arbitrary: texts, weight: 10 }, { arbitrary: tables(8).map(asWorkbook), weight: 1 });
  return check(400, files, edits, oneOf('prices', 'returns'), async (file, changes, kind) => {
    const outcome = await read(changes.reduce(mangle, file), { kind }).catch((error) => error);
    if (outcome instanceof Error) {
      expect(outcome.name, outcome.stack).toBe('InputError');
      expect(outcome.message).not.toContain('undefined');
      return;
    }
    const { assets, dates, returns } = outcome.market;
    expect(dates).toEqual([...new Set(dates)].sort());
    expect(returns).toHaveLength(assets.length * dates.length);
    expect(returns.some((value) => value < -1 || value === Infinity)).toBe(false);
  });
});

const asReturns = ({ prices, ...rest }) => ({
  ...rest,
  returns: prices.map((row) => row.map((value) => value && value / 5e7 - 0.05)),
});

test('cutting off later rows changes no earlier return', () =>
  check(
    100,
    tables(50),
    fc.boolean(),
    oneOf('daily', 'weekly'),
    fc.nat(3),
    fc.nat(),
    async (table, inReturns, frequency, maxGap, cut) => {
      const data = { ...(inReturns ? asReturns(table) : table), frequency, maxGap };
      const { market: whole } = await load(data);
      const to = whole.dates[4 + (cut % (whole.dates.length - 4))];
      const { market: part } = await load({ ...data, to });
      expect(part.dates.at(-1)).toBe(to);
      expect(part.returns).toEqual(whole.returns.subarray(0, part.returns.length));
    },
  ));

test('resampling a market is the same as loading it at the lower frequency', () =>
  check(50, firstDay, fc.nat(30), oneOf('weekly', 'monthly'), async (first, listing, frequency) => {
    const dates = days(first, 70);
    const prices = {
      A: dates.map((_, t) => 10 + Math.sin(t)),
      B: dates.map((_, t) => (t < listing ? null : 5 + Math.cos(t))),
    };
    const data = { dates, prices };
    const { market: daily } = await load(data);
    const { market: direct } = await load({ ...data, frequency });
    const { returns, ends, skipped } = windowRows(daily, frequency);
    const [rows, n] = [ends.slice(skipped), daily.assets.length];
    expect(rows.flatMap((t) => [...returns.subarray(t * n, (t + 1) * n)])).toEqual(near([...direct.returns]));
    expect(rows.map((t) => daily.dates[t])).toEqual(direct.dates);
  }));

test("weeks, months and quarters agree with Luxon's", () =>
  check(
    300,
    fc.integer({ min: -40_000, max: 40_000 }),
    fc.nat(10),
    oneOf('week', 'month', 'quarter', 'year'),
    async (day, later, period) => {
      const [a, b] = [day, day + later].map((number) => DateTime.fromMillis(number * 864e5, { zone: 'UTC' }));
      expect(periodKey(b.toISODate(), period) - periodKey(a.toISODate(), period)).toBe(
        b.startOf(period).diff(a.startOf(period), period).as(period),
      );
      const frequency = `${period}ly`;
      const ends = periodEnds([a.toISODate(), b.toISODate()], frequency);
      expect(ends).toEqual(a.hasSame(b, period) ? [1] : [0, 1]);
      expect(weekday(a.toISODate())).toBe(a.weekday);
    },
  ));

test('the quick reading of a number agrees with Number to the last bit', () =>
  check(1000, fc.stringMatching(/^-?\d{1,10}\.\d{0,10}(e-?\d)?$/), async (text) => {
    expect(plainNumber(text, 0, text.length, '.'.charCodeAt(0))).toBe(Number(text));
  }));
