// The layouts whose values need more than finding: CRSP, Compustat, Bloomberg's pairs, fact sheets and intraday bars.
import { describe, expect, test } from 'vitest';
import { days, expectRefusal, lines, near, read, returnsOf } from './fixtures.js';

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe('CRSP', () => {
  const EXTRACT = lines(
    'PERMNO,date,DLRET,PRC,RET,CFACPR',
    ['1,20100129,,40,C,2', '1,20100226,,-44,0.11,2', '1,20100331,,22,0,1', '1,20100430,,11,-0.5,1'],
    ['2,20100129,,10,0.1,1', '2,20100226,,8,-0.2,1', '2,20100331,-0.3,0,,0'],
    ['3,20100129,,10,0.1,1', '3,20100226,,8,-66,1', '3,20100331,-0.5,10,0.25,1'],
    ['4,20100129,,10,0.1,1', '4,20100226,S,8,-0.2,1'],
  );

  test('returns skip letters and codes, and end with the delisting return', async () => {
    const { market } = await read(EXTRACT, { kind: 'returns', maxGap: 0 });
    expect(returnsOf(market, '1')).toEqual(near([NaN, 0.11, 0, -0.5]));
    expect(returnsOf(market, '2')).toEqual(near([0.1, -0.2, -0.3, NaN]));
    expect(returnsOf(market, '3')).toEqual(near([0.1, NaN, 1.25 * 0.5 - 1, NaN]));
    expect(returnsOf(market, '4')).toEqual(near([0.1, -0.2, NaN, NaN]));
  });

  test('prices are adjusted for splits and delisting, and orders use the traded price', async () => {
    const { market } = await read(EXTRACT, { maxGap: 0 });
    expect(returnsOf(market, '1')).toEqual(near([0.1, 0, -0.5]));
    expect(returnsOf(market, '2')).toEqual(near([-0.2, -0.3, NaN]));
    expect(returnsOf(market, '3')).toEqual(near([-0.2, -0.375, NaN]));
    expect((await read(EXTRACT, { to: '2010-02-28' })).lastPrices[0]).toBe(44);
  });

  test('prices without their factor get a warning', async () => {
    const { warnings } = await read(lines('PERMNO,date,PRC', '1,20100129,40', '1,20100226,-44'));
    expect(warnings).toMatchObject([{ code: 'NOT_ADJUSTED', message: expect.stringContaining('CFACPR') }]);
  });

  test('returns that are read as prices are refused with the cure', () =>
    expectRefusal(
      read(lines('PERMNO,date,RET,SHROUT', '1,20100129,0.1,5', '1,20100226,-0.1,5')),
      'IMPOSSIBLE_PRICE',
      'kind: returns',
    ));

  test('stocks with few dates in common are still told apart', async () => {
    const rows = [
      ...days('2010-01-04', 20).map((date) => `1,${date},0.01`),
      ...days('2010-01-27', 3).map((date) => `2,${date},0.02`),
    ];
    expect((await read(lines('Kode,Dato,Afkast', rows), { kind: 'returns' })).market.assets).toEqual(['1', '2']);
  });
});

describe('Compustat', () => {
  test('trt1m is in percent, and the issues of one company are separate assets', async () => {
    const text = lines(
      'gvkey,iid,datadate,trt1m',
      '7,01,20200131,1.5',
      '7,01,20200229,-2',
      '7,02,20200131,3',
      '7,02,20200229,4',
    );
    for (const unit of [undefined, 'percent']) {
      const { market } = await read(text, { kind: 'returns', unit });
      expect(market.assets).toEqual(['7-01', '7-02']);
      expect([...market.returns]).toEqual(near([0.015, 0.03, -0.02, 0.04]));
    }
  });

  test('a missing dividend factor is the one before it, and a missing split factor gets a warning', async () => {
    const loaded = await read(
      lines('tic,datadate,prccd,trfd', 'A,20200106,10,', 'A,20200107,10,2', 'A,20200108,10,2.2', 'A,20200109,10,'),
    );
    expect([...loaded.market.returns]).toEqual(near([0, 0.1, 0]));
    expect(codesOf(loaded)).toEqual(['NOT_ADJUSTED']);
  });
});

describe('series side by side', () => {
  const A = ['2021-03-11,10', '2021-03-12,11', '2021-03-16,22', ','];
  const B = ['2021-03-11,5', '2021-03-12,4', '2021-03-15,5', '2021-03-16,10'];
  const paired = (write = (a, b) => `${a},${b}`) => A.map((a, t) => write(a, B[t]));
  const flip = (pair) => pair.split(',').reverse();
  const inExcelDays = (row) => row.replace(/2021-03-(\d\d)/g, (_, day) => 44_255 + Number(day));

  test.each([
    ['named in the header', lines('Date,A,Date.1,B', paired())],
    ['under headers of their own', lines('Date North,A,Date South,B', paired())],
    ['with no header above the dates', lines(',A,,B', paired())],
    ['under titles alone', lines('A,,B,', paired())],
    [
      "under the add-in's settings",
      lines('Security,A,Security,B', 'Period,D,Period,D', '', 'Date,PX_LAST,Date,PX_LAST', paired()),
    ],
    ['in day numbers', lines('Date,A,Date,B', paired().map(inExcelDays))],
    [
      'with the values first',
      lines(
        'A,Date,B,Date',
        paired((a, b) => `${flip(a)},${flip(b)}`),
      ),
    ],
    [
      'each beside its ticker',
      lines(
        'Ticker,Date,Close,Ticker,Date,Close',
        paired((a, b) => `${a === ',' ? '' : 'A'},${a},B,${b}`),
      ),
    ],
  ])('%s', async (_, text) => {
    const { market } = await read(text);
    expect(market).toMatchObject({ assets: ['A', 'B'], dates: ['2021-03-12', '2021-03-15', '2021-03-16'] });
    expect([...market.returns]).toEqual(near([0.1, -0.2, 0, 0.25, 1, 1]));
  });

  test('a series that the vendor lacks is named in a warning', async () => {
    const rows = paired((a, b) => `${a},${b}`).map((row, t) => `${row},${t ? '' : '#N/A N/A'},`);
    const loaded = await read(lines('A,,B,,C,', 'Date,PX_LAST,Date,PX_LAST,Date,PX_LAST', rows));
    expect(loaded.market.assets).toEqual(['A', 'B']);
    expect(loaded.warnings[0].message).toContain('column 5 has no values');
  });

  test('a bad cell is placed in the file', () =>
    expectRefusal(
      read(lines('Date,A,Date,B', paired()).replace(',4\n', ',-4\n')),
      'IMPOSSIBLE_PRICE',
      'row 3, column 4',
    ));

  test('the start and the end of each period get a warning, which dateColumn settles', async () => {
    const text = lines(
      'From,To,A',
      '2021-01-04,2021-01-29,1.5',
      '2021-02-01,2021-02-26,1.6',
      '2021-03-01,2021-03-31,1.7',
    );
    expect(codesOf(await read(text))).toContain('SEVERAL_DATE_COLUMNS');
    expect(await read(text, { dateColumn: 'to' })).toMatchObject({ warnings: [], market: { origin: '2021-01-29' } });
  });
});

describe('a fact sheet', () => {
  const MONTHS = 'Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec'.split(',');
  const valuesOf = (year) => MONTHS.map((_, m) => 12 * year + m - 10);
  const RETURNS = { kind: 'returns', unit: 'percent' };
  const sheet = (names) =>
    lines(`Year,${names},YTD`, `2020,${valuesOf(1)},9`, `2019,${valuesOf(0)},9`, `Average,${valuesOf(0)},9`);

  test.each([
    ['with names', sheet(MONTHS)],
    ['with initials', sheet(MONTHS.map(([initial]) => initial))],
    ['with numbers', sheet(MONTHS.map((_, m) => `${m + 1}月`))],
    [
      'with years along the top',
      lines(
        'Month,2019,2020,2021',
        MONTHS.map((name, m) => `${name},${valuesOf(0)[m]},${valuesOf(1)[m]},`),
      ),
    ],
  ])('%s is one monthly series', async (_, text) => {
    const { market } = await read(text, RETURNS);
    expect(market).toMatchObject({ assets: ['data'], frequency: 'monthly' });
    expect([market.dates[0], market.dates.at(-1)]).toEqual(['2019-01-31', '2020-12-31']);
    expect([...market.returns]).toEqual(near([...valuesOf(0), ...valuesOf(1)].map((value) => value / 100)));
  });

  test('of fiscal years is refused', () =>
    expectRefusal(read(sheet([...MONTHS.slice(6), ...MONTHS.slice(0, 6)]), RETURNS), 'BAD_DATE', 'year of each month'));

  test('is not a yearly table of quartiles', async () => {
    const { market } = await read(lines('Year,Q1,Q2,Q3,Q4', '2019,1,2,3,-4', '2020,2,-1,3,4'), RETURNS);
    expect(market.assets).toHaveLength(4);
  });
});

describe('intraday rows', () => {
  const HOURS = ['2021-03-12 03-PM', '2021-03-12 10-AM', '2021-03-11 03-PM', '2021-03-11 10-AM'];
  const hourly = (values) =>
    lines(
      'Date,A',
      HOURS.map((hour, i) => `${hour},${values[i]}`),
    );

  test("give each date's last price, and orders use it", async () => {
    const { market, lastPrices } = await read(hourly([12, 50, 10, 70]), { frequency: 'daily' });
    expect([...market.returns, ...lastPrices]).toEqual(near([0.2, 12]));
  });

  test('of returns are compounded', async () => {
    const { market } = await read(hourly([10, 20, -50, 10]), { frequency: 'daily', kind: 'returns', unit: 'percent' });
    expect([...market.returns]).toEqual(near([-0.45, 0.32]));
  });

  test('are refused without a frequency, as are two values for one time', async () => {
    await expectRefusal(read(hourly([12, 50, 10, 70])), 'CONFLICTING_ROWS', 'set frequency: daily');
    const twice = `${hourly([12, 50, 10, 70])}${HOURS[0]},13\n`;
    await expectRefusal(read(twice, { frequency: 'daily' }), 'CONFLICTING_ROWS');
  });
});
