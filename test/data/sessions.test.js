import { DateTime } from 'luxon';
import { describe, expect, test } from 'vitest';
import { days, expectRefusal, lines, load, near, read, returnsOf, workbook } from './fixtures.js';

/** Across the changes of the clocks in Europe, America and Australia. */
const DATES = days('2023-03-06', 30);
const instant = (date, zone, time = '00:00') => DateTime.fromISO(`${date}T${time}`, { zone }).toUTC();
const wide = (cells) => lines('Date,A', ...cells.map((cell, t) => `${cell},${50 + t}`));
const datesOf = ({ market }) => [market.origin, ...market.dates];

describe('a session that was moved into UTC', () => {
  test.each([
    ['Europe/Paris', '00:00'],
    ['Europe/London', '00:00'],
    ['Asia/Kolkata', '00:00'],
    ['Asia/Tokyo', '00:00'],
    ['Pacific/Auckland', '00:00'],
    ['Australia/Sydney', '10:00'],
    ['America/New_York', '00:00'],
    ['America/New_York', '16:00'],
  ])('has its own date, from %s at %s', async (zone, time) => {
    const times = DATES.map((date) => instant(date, zone, time));
    for (const write of [
      (at) => at.toISO(),
      (at) => at.toISO({ format: 'basic', suppressMilliseconds: true }),
      (at) => at.toSeconds(),
      (at) => at.toMillis(),
    ])
      expect(datesOf(await read(wide(times.map(write))))).toEqual(DATES);
    const prices = { A: DATES.map((_, t) => 50 + t) };
    expect(datesOf(await load({ dates: times.map((at) => at.toJSDate()), prices }))).toEqual(DATES);
  });

  test('has it without an offset too, in text and in a workbook', async () => {
    const times = DATES.map((date) => instant(date, 'Europe/Paris'));
    expect(datesOf(await read(wide(times.map((at) => at.toFormat('yyyy-MM-dd HH:mm:ss')))))).toEqual(DATES);
    const book = workbook({ Sheet1: [['Date', 'A'], ...times.map((at) => [at.toJSDate(), 5])] });
    expect(datesOf(await read(book))).toEqual(DATES);
  });

  test.each([
    ['Mondays', days('2023-01-02', 8, { step: 7 })],
    ['Fridays', days('2023-01-06', 8, { step: 7 })],
    ['first days', ['2023-01-01', '2023-02-01', '2023-03-01', '2023-04-01']],
    ['last days', ['2023-01-31', '2023-02-28', '2023-03-31', '2023-04-30']],
    ['a week from Sunday to Thursday', days('2023-03-05', 21, { weekends: true }).filter((_, t) => t % 7 < 5)],
  ])('has it for %s', async (_, dates) => {
    expect(datesOf(await read(wide(dates.map((date) => instant(date, 'Asia/Riyadh').toISO()))))).toEqual(dates);
  });

  test("is told from another exchange's evening close in the same table", async () => {
    const [paris, york] = [
      (d) => instant(d, 'Europe/Paris').toISO(),
      (d) => instant(d, 'America/New_York', '16:00').toISO(),
    ];
    const long = lines(
      'Date,Ticker,Close',
      DATES.flatMap((d, t) => [`${paris(d)},P,${50 + t}`, `${york(d)},N,${50 + t}`]),
    );
    const joined = lines(
      'Date,P,N',
      DATES.flatMap((d, t) => [`${paris(d)},${50 + t},`, `${york(d)},,${50 + t}`]),
    );
    for (const loaded of [await read(long), await read(joined)]) {
      expect(datesOf(loaded)).toEqual(DATES);
      for (const asset of 'PN')
        expect(returnsOf(loaded.market, asset)).toEqual(near(DATES.slice(1).map((_, t) => 1 / (50 + t))));
    }
  });
});

test('where the times do not tell, dates stay as written until timeZone is set', async () => {
  const winter = days('2023-06-05', 15);
  const file = wide(winter.map((date) => instant(date, 'Pacific/Auckland').toISO()));
  const unsure = await read(file);
  expect(unsure.market.origin).toBe('2023-06-04');
  expect(unsure.warnings).toMatchObject([{ code: 'UNCLEAR_TIME_ZONE' }]);
  const settled = await read(file, { timeZone: 'Pacific/Auckland' });
  expect(datesOf(settled)).toEqual(winter);
  expect(settled.warnings).toEqual([]);
});

test.each([
  ['a coin', days('2023-03-05', 21, { weekends: true }), 'T23:00:00Z'],
  ['Tel Aviv', days('2023-03-05', 21, { weekends: true }).filter((_, t) => t % 7 < 5), 'T15:25:00Z'],
  ['Riyadh', days('2023-03-05', 21, { weekends: true }).filter((_, t) => t % 7 < 5), 'T15:00:00+03:00'],
])('the closing times of %s keep their dates', async (_, dates, time) => {
  expect(datesOf(await read(wide(dates.map((date) => date + time))))).toEqual(dates);
});

test.each([
  ['Thursdays', days('2023-01-05', 20, { step: 7 })],
  ['the last days of months', ['2023-01-31', '2023-02-28', '2023-03-31', '2023-04-30']],
])("New York's closes in UTC keep their dates on %s", async (_, dates) => {
  const file = wide(dates.map((date) => instant(date, 'America/New_York', '16:00').toISO()));
  expect(datesOf(await read(file))).toEqual(dates);
});

test('a close at 17:30 from Sunday to Thursday is no midnight elsewhere', async () => {
  const dates = days('2023-03-05', 21, { weekends: true }).filter((_, t) => t % 7 < 5);
  expect((await read(wide(dates.map((date) => `${date} 17:30:00`)))).warnings).toEqual([]);
});

describe('a month and a number', () => {
  const spelt = (dates, format) => dates.map((date) => DateTime.fromISO(date, { locale: 'en-US' }).toFormat(format));

  test.each([
    ['days', days('2021-12-20', 20)],
    ['days, newest first', days('2021-01-04', 9).reverse()],
    ['weeks', days('2021-01-08', 12, { step: 7 })],
    ['ends of months', ['2021-01-29', '2021-02-26', '2021-03-31', '2021-04-30']],
  ])('that are %s are refused', async (_, dates) => {
    await expectRefusal(read(wide(spelt(dates, 'MMM dd'))), 'AMBIGUOUS_DATES', 'data.csv', 'Add the year');
    const data = { dates: spelt(dates, 'MMM-dd'), prices: { A: dates.map(() => 1) } };
    await expectRefusal(load(data), 'AMBIGUOUS_DATES', 'data.dates[0]');
  });

  test.each([
    ['MMM d', 'BAD_DATE'],
    ['dd-MMM', 'NO_DATES'],
    ['MM/dd', 'NO_DATES'],
  ])('written as %s get a request for the year', (format, code) =>
    expectRefusal(read(wide(spelt(days('2021-01-04', 20), format))), code, 'its year'),
  );

  test('that are months of years are read', async () => {
    const months = ['2004-11-30', '2004-12-31', '2005-01-31', '2005-02-28'];
    expect(datesOf(await read(wide(spelt(months, 'MMM-yy'))))).toEqual(months);
    const years = ['2004-12-31', '2005-12-31', '2006-12-31'];
    expect(datesOf(await read(wide(spelt(years, 'MMM-yy')), { dateFormat: 'MMM yy' }))).toEqual(years);
  });
});
