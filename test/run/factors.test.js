import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { allocate, compareRuns, evaluateReturns, loadRun, runStudy } from '../../src/index.js';
import { cli, datesEvery, folderWith, query, randomData, weekdays } from '../helpers.js';

const data = randomData(1, 80, 4);
const { dates } = data;
const columnsOf = (seed, on) => [0, 1].map((j) => randomData(seed, 0, 2, on).returns.map((row) => row[j]));
const [Market, Value] = columnsOf(2, dates);

const studyWith = (series, more) => ({
  data,
  window: 10,
  series: { ff: { kind: 'returns', dates, values: { Market, Value }, ...series } },
  evaluation: { factors: 'ff', resamples: 499 },
  strategies: ['equal-weight', 'min-variance'],
  ...more,
});
const factorsOf = ({ strategies }) => strategies.map(({ factors }) => factors);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code).filter((code) => code.includes('FACTOR'));

describe('before any work, a run refuses', () => {
  const shorter = (from, to) => ({ dates: dates.slice(from, to), values: { Market: Market.slice(from, to) } });
  const days = weekdays(393);
  test.each([
    ['an unknown series', studyWith({}, { evaluation: { factors: 'fff' } }), /"fff".*Did you mean "ff"/],
    ['plain values', studyWith({ kind: undefined }), /plain values.*kind: returns/],
    ['RF alone', studyWith({ values: { RF: Market } }), /only RF/],
    ['a late start', studyWith(shorter(20)), /Market does not cover the period that ends on 2001-03-16/],
    ['an early end', studyWith(shorter(0, 79)), /does not cover the period that ends on 2002-07-12.*data\.to/],
    [
      'daily factors that stop short of the last week',
      studyWith({ dates: days.slice(0, -2), values: { Market: columnsOf(3, days)[0].slice(0, -2) } }),
      /does not cover the period that ends on 2002-07-12/,
    ],
    [
      'a constant',
      studyWith({ values: { Market, One: dates.map(() => 0.01) } }),
      /One is constant.*series\.ff\.assets/,
    ],
    [
      'a mix of others',
      studyWith({ values: { Market, Value, Both: Market.map((value, t) => value - 2 * Value[t] + 0.001) } }),
      /Both is a mix of Market and Value/,
    ],
    ['too few periods', studyWith({}, { window: 77 }), /there are 3 periods, and a regression on 2 factors needs 4/],
  ])('%s', async (_, study, message) => {
    const events = [];
    await expect(runStudy(study, { onEvent: (event) => events.push(event) })).rejects.toThrow(message);
    expect(events).toEqual([]);
  });
});

test('allocate needs no factors up to today', async () => {
  const study = studyWith({ dates: dates.slice(0, 50), values: { Market: Market.slice(0, 50) } });
  expect((await allocate(study)).date).toBe(dates.at(-1));
});

describe('a run warns', () => {
  const days = weekdays(400).filter((date) => date < '2001-09-01' || date > '2001-09-12');
  const daily = randomData(1, 0, 4, weekdays(80));
  test.each([
    [[], studyWith({})],
    [
      ['FACTORS_MISALIGNED'],
      studyWith({ dates: dates.map((date) => new Date(Date.parse(date) - 2 * 864e5).toISOString().slice(0, 10)) }),
    ],
    [['FACTORS_OVERLAP'], studyWith({ values: { Market, Twin: Market.map((value, t) => value + Value[t] / 50) } })],
    [['FEW_FACTOR_PERIODS'], studyWith({}, { window: 65 })],
    [['FACTORS_WITHOUT_RISK_FREE'], studyWith({ values: { Market, RF: dates.map(() => 0.001) } })],
    [[], studyWith({ values: { Market, RF: dates.map(() => 0.001) } }, { riskFree: 0.05 })],
    [
      ['FEW_FACTOR_PERIODS', 'FACTORS_MISALIGNED'],
      studyWith({}, { data: { ...data, frequency: 'monthly' }, window: 6 }),
    ],
    [
      ['FACTORS_MISALIGNED'],
      studyWith(
        {},
        {
          data: {
            ...data,
            dates: datesEvery(1, 600)
              .filter((_, t) => t % 7 === 5)
              .slice(0, 80),
            to: '2002-07-01',
          },
        },
      ),
    ],
    [['FACTORS_HAVE_GAPS'], studyWith({ dates: days, values: { Market: columnsOf(3, days)[0] } })],
    [
      ['FACTORS_HAVE_GAPS'],
      studyWith({ dates: daily.dates.toSpliced(40, 1), values: { Market: Market.slice(1) } }, { data: daily }),
    ],
  ])('of %j', async (codes, study) => {
    expect(codesOf(await runStudy(study))).toEqual(codes);
  });
});

test('a delay, a greatest age and a column RF change nothing', async () => {
  const plain = factorsOf(await runStudy(studyWith({})));
  expect(Object.keys(plain[0].betas)).toEqual(['Market', 'Value']);
  const values = { Market, rf: dates.map(() => 0), Value };
  expect(factorsOf(await runStudy(studyWith({ delay: 45, maxAge: 50, values })))).toEqual(plain);
});

describe("Kenneth French's files", () => {
  const days = weekdays(800).filter((date) => date >= '2001-02-01' && date < '2004-01-01');
  const percents = randomData(4, 0, 2, days).returns.map((row) => row.map((value) => Math.round(4e3 * value) / 100));
  const months = [...new Set(days.map((date) => date.slice(0, 7)))];
  const compounded = months.map((month) =>
    [0, 1].map((j) => percents.reduce((g, row, t) => (days[t].startsWith(month) ? g * (1 + row[j] / 100) : g), 1) - 1),
  );
  const table = (labels, rows) => [
    ',Mkt-RF,HML,RF',
    ...rows.map((row, t) => [labels[t].replaceAll('-', ''), ...[...row, 0].map((v) => `${v}`.padStart(8))].join()),
  ];
  const file = (...lines) =>
    zipSync({
      'F-F.CSV': strToU8(['This file was created from the CRSP database.', '', ...lines, '', 'Copyright'].join('\r\n')),
    });
  const monthly = table(
    months,
    compounded.map((row) => row.map((value) => 100 * value)),
  );
  const annual = table(
    ['  2002', '  2003'],
    [
      [1, 2],
      [3, 4],
    ],
  );

  test.each([
    ['daily', file(...table(days, percents))],
    ['monthly', file(...monthly, '', ' Annual Factors: January-December ', ...annual)],
  ])('give a monthly fund its true betas, from the %s one', async (_, bytes) => {
    const folder = folderWith({ 'F-F_CSV.zip': bytes });
    const ends = months.map((month) => days.findLast((date) => date.startsWith(month)));
    const { strategies, warnings } = await evaluateReturns({
      data: { dates: ends, returns: { Fund: compounded.map(([market, value]) => 0.001 + 0.9 * market - 0.3 * value) } },
      series: { ff: { file: join(folder, 'F-F_CSV.zip'), kind: 'returns', unit: 'percent' } },
      evaluation: { factors: 'ff' },
    });
    const close = (value) => expect.closeTo(value, 10);
    expect(strategies[0].factors).toMatchObject({
      alpha: close(0.012),
      betas: { 'Mkt-RF': close(0.9), HML: close(-0.3) },
    });
    expect(codesOf({ warnings })).toEqual([]);
  });
});

describe('a stored run', () => {
  async function stored(...studies) {
    const folder = folderWith();
    const [db, out] = [join(folder, 'tailwalk.db'), join(folder, 'run.html')];
    const results = [];
    for (const study of studies) results.push(await runStudy(study, { db, out }));
    return { folder, db, out, results };
  }

  test('gives the same figures and the same page from the database alone, and has them in SQL and exports', async () => {
    const { folder, db, out, results } = await stored(studyWith({ values: { "=it's <b>": Market, 10: Value } }));
    const again = join(folder, 'again.html');
    expect(await loadRun(db, 1, { out: again })).toEqual(results[0]);
    expect(readFileSync(again, 'utf8')).toBe(readFileSync(out, 'utf8'));
    expect(readFileSync(out, 'utf8')).not.toContain("it's <b>");

    const { alpha, tStatistic, betas, rSquared } = factorsOf(results[0])[1];
    const sql = `SELECT alpha, t_statistic, r_squared, beta FROM factor_regressions JOIN factor_betas USING (run_id, strategy)
      WHERE strategy = 'min-variance' AND factor = '10'`;
    expect(await query(db, sql)).toEqual([
      { alpha, t_statistic: tStatistic, r_squared: rSquared, beta: expect.closeTo(betas[10], 14) },
    ]);
    const lines = (await cli(folder, 'export', '--table', 'factors')).stdout.split('\n');
    expect(lines[0]).toBe("strategy,alpha,tStatistic,beta.10,beta.=it's <b>,rSquared");
    expect(lines[2]).toBe(['min-variance', alpha, tStatistic, ...Object.values(betas), rSquared].join());
  });

  test('lends its factors to a comparison, over the shared dates', async () => {
    const late = { start: dates[30] };
    const { db, results } = await stored(
      studyWith({}, { ...late, evaluation: {} }),
      studyWith({}),
      studyWith({ values: { Value } }),
      studyWith({}, { window: 77, evaluation: {} }),
    );
    expect(factorsOf(results[0])).toEqual([null, null]);
    const compared = await compareRuns(db, [1, 2, 3]);
    const [wanted] = factorsOf(await runStudy(studyWith({}, late)));
    for (const k of [0, 2, 4]) expect(factorsOf(compared)[k].tStatistic).toBeCloseTo(wanted.tStatistic, 9);
    expect(compared.warnings.map(({ message }) => message)).toContain(
      'Run 3 has other factors. Those of run 2 are used.',
    );

    const tooShort = await compareRuns(db, [2, 4]);
    expect(factorsOf(tooShort)).toEqual([null, null, null, null]);
    expect(codesOf(tooShort)).toEqual(['BAD_FACTORS']);
  });

  test('without factors says so when they are exported', async () => {
    const { folder } = await stored(studyWith({}, { evaluation: {} }));
    const { status, stderr } = await cli(folder, 'export', '--table', 'factors');
    expect([status, stderr]).toEqual([2, expect.stringContaining('Set evaluation.factors')]);
  });
});
