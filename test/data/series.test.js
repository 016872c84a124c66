import { describe, expect, test } from 'vitest';
import { columnsToSetAside, loadBenchmark, loadRiskFree } from '../../src/data/index.js';
import { days, expectRefusal, filesWith, folderWith, lines, load, near } from './fixtures.js';

/** Three weekly returns, from Friday 5 March to Friday 26 March. */
const DATES = days('2021-03-01', 20);
const WEEKLY = { dates: DATES, prices: { A: DATES.map((_, t) => 10 + t) }, frequency: 'weekly' };
const weekly = (yearly) => (1 + yearly) ** (1 / 52) - 1;

async function from(loader, text, options = {}, data = WEEKLY, firstRow = 0) {
  return loader({ file: 'series.csv', ...options }, await load(data), filesWith({ 'series.csv': text }), firstRow);
}

const FACTORS = lines(',Mkt,Small,RF', '202101,1.0,2.0,0.10', '202102,-1.0,3.0,0.20', '202103,2.0,-4.0,0.00');
const MONTHLY = { dates: ['2020-12-31', '2021-01-29', '2021-02-26', '2021-03-31'], prices: { A: [10, 11, 12, 13] } };

describe('the risk-free rate', () => {
  test('compounds to the yearly number', async () => {
    const { earned } = await loadRiskFree(0.05, await load(WEEKLY), filesWith());
    expect((1 + earned[0]) ** 52).toBeCloseTo(1.05, 12);
  });

  test.each(['DATE', 'observation_date'])("from FRED's %s file is earned only after it is known", async (header) => {
    const rows = [
      '2021-03-05,0.5',
      '2021-03-11,0.8',
      '2021-03-12,.',
      '2021-03-18,-0.1',
      '2021-03-19,',
      '2021-03-26,0',
      '2021-03-29,0.9',
    ];
    const { earned, known } = await from(loadRiskFree, lines(`${header},DGS3MO`, rows));
    expect([...earned]).toEqual(near([0.005, 0.008, -0.001].map(weekly)));
    expect([...known]).toEqual(near([0.008, -0.001, 0].map(weekly)));
  });

  test('needs its unit where the file does not tell', async () => {
    const file = lines('Date,Rate', '2021-02-01,0.03', '2021-03-01,0.03');
    await expectRefusal(from(loadRiskFree, file), 'AMBIGUOUS_UNIT', 'riskFree.unit');
    expect((await from(loadRiskFree, file, { unit: 'fraction' })).earned[2]).toBeCloseTo(weekly(0.03), 12);
  });

  test('must cover the study, but not the window before it', async () => {
    const file = lines('DATE,DTB3', '2021-03-18,2', '2021-03-25,2');
    await expectRefusal(from(loadRiskFree, file), 'SERIES_TOO_SHORT', '2021-03-12', '2021-03-18');
    expect((await from(loadRiskFree, file, {}, WEEKLY, 1)).earned[2]).toBeCloseTo(weekly(0.02), 12);
    await expectRefusal(from(loadRiskFree, lines('DATE,DTB3', '2020-03-02,2', '2020-03-03,2')), 'SERIES_TOO_SHORT');
  });

  test("as monthly returns is matched by month, whatever the month's last trading day", async () => {
    const { earned } = await from(loadRiskFree, FACTORS, { column: 'RF', kind: 'returns', unit: 'percent' }, MONTHLY);
    expect([...earned]).toEqual(near([0.001, 0.002, 0]));
    await expectRefusal(from(loadRiskFree, FACTORS, { column: 'RF' }, MONTHLY), 'AMBIGUOUS_SERIES', 'riskFree.kind');
  });

  test('warns of a level that suggests the wrong kind', async () => {
    const { warnings } = await from(loadRiskFree, lines('Date,Cash', '2021-02-01,100', '2021-03-01,100.1'));
    expect(warnings).toMatchObject([{ code: 'HIGH_RISK_FREE' }]);
  });
});

test("columns of the data serve as benchmark and risk-free rate, in the data's unit, and are no assets", async () => {
  const [riskFree, benchmark] = [{ column: 'rf' }, { column: 'Mkt' }];
  const data = { file: 'factors.csv', kind: 'returns', unit: 'percent' };
  const loaded = await load(data, folderWith({ 'factors.csv': FACTORS }), columnsToSetAside(riskFree, benchmark, 0.02));
  expect(loaded.market.assets).toEqual(['Small']);
  expect([...(await loadRiskFree(riskFree, loaded, filesWith())).earned]).toEqual(near([0.001, 0.002, 0]));
  expect([...(await loadBenchmark(benchmark, loaded, filesWith())).returns]).toEqual(near([0.01, -0.01, 0.02]));
});

describe('a benchmark file', () => {
  const INDEX = DATES.map((date, t) => `${date},${100 + t}`);

  test('is aligned by date, across a holiday of its own', async () => {
    const { name, returns, warnings } = await from(
      loadBenchmark,
      lines('Date,SPX', INDEX.toSpliced(9, 1).toReversed()),
    );
    expect(name).toBe('SPX');
    expect([...returns]).toEqual(near([108 / 104 - 1, 114 / 108 - 1, 119 / 114 - 1]));
    expect(warnings).toMatchObject([{ code: 'GAP_FILLED', asset: 'SPX', date: '2021-03-12' }]);
  });

  test('of daily returns is compounded', async () => {
    const file = lines(
      'Date,SPX',
      DATES.slice(5).map((date) => `${date},0.01`),
    );
    expect([...(await from(loadBenchmark, file, { kind: 'returns' })).returns]).toEqual(
      near(Array(3).fill(1.01 ** 5 - 1)),
    );
  });

  test('is refused if it is short, coarse or one of several', async () => {
    await expectRefusal(from(loadBenchmark, lines('Date,SPX', INDEX.slice(0, 8))), 'SERIES_TOO_SHORT', '2021-03-26');
    await expectRefusal(
      from(loadBenchmark, FACTORS, { column: 'RF', kind: 'returns' }),
      'FREQUENCY_TOO_FINE',
      'monthly',
    );
    await expectRefusal(from(loadBenchmark, FACTORS), 'AMBIGUOUS_SERIES', 'Mkt, Small, RF');
  });
});
