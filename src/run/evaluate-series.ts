// A run made of return series that the user brings from elsewhere.
import { DateTime } from 'luxon';
import { z } from 'zod';
import { trackOfReturns } from '../backtest/index.js';
import { hashOf, InputError, suggest, version } from '../common/index.js';
import { periodsPerYearOf, warningsFor, type LoadedMarket, type Market } from '../data/index.js';
import { withEvaluation, type EvaluatedRun, type Run } from '../evaluate/index.js';
import {
  factorsOf,
  loadDataset,
  loadStudyMarket,
  studySchema,
  validateStudy,
  type StudyDocument,
} from '../study/index.js';
import type { Host } from './host.js';
import { incidentsOf } from './incidents.js';
import { partOfSeries } from './tasks/walked-part.js';
import { asData } from './outline.js';

const seriesSchema = studySchema
  .pick({ title: true, data: true, riskFree: true, series: true, initialWealth: true, evaluation: true, report: true })
  .extend({ benchmark: z.string().optional() });

/** Like a study, but each column of the data is a strategy's result. The benchmark is one of the columns. */
export type SeriesStudy = z.input<typeof seriesSchema>;

const LIKELY_BENCHMARK = /^(benchmark|equal.?weight(ed)?|1\/n)$/i;

export async function evaluateSeries(
  document: StudyDocument,
  host: Host,
): Promise<EvaluatedRun & { notices: readonly string[] }> {
  const study = validateStudy(seriesSchema, document);
  const loaded = await loadStudyMarket(study, document.files);
  const { market } = loaded;
  const names = market.assets;
  const benchmark = study.benchmark ?? names.find((name) => LIKELY_BENCHMARK.test(name)) ?? names[0];
  if (!names.includes(benchmark))
    throw document.refusal(['benchmark'], `is "${benchmark}", which is not a column. ${suggest(benchmark, names)}`);

  const { from, to } = commonRows(loaded);
  const dataset = await loadDataset(study, loaded, Math.max(0, from - 1), document);
  const riskFree = [...dataset.history.riskFree.earned.subarray(from, to + 1)];
  if (Number.isNaN(riskFree[0])) {
    const problem = `does not cover the period that ends on ${market.dates[from]}. Use a fuller series, or set data.from.`;
    throw document.refusal(['riskFree'], problem, 'SERIES_TOO_SHORT');
  }
  const { factors, warnings: ofFactors } = factorsOf(study.evaluation.factors, dataset, { from, to }, document);
  const dates = [market.dates[from - 1] ?? market.origin ?? periodBefore(market), ...market.dates.slice(from, to + 1)];
  const strategies = names.map((name, j) => {
    const returns = dates.slice(1).map((_, k) => market.returns[(from + k) * names.length + j]);
    return { ...trackOfReturns(name, returns, dates, study.initialWealth), use: 'series', params: {}, listed: true };
  });
  const cut = {
    code: 'SERIES_CUT',
    message: `The series are compared where all have returns: ${dates[1]} to ${dates.at(-1)}.`,
  };
  const run: Run = {
    title: study.title ?? 'Return series',
    version,
    study: asData(study),
    dataHash: dataset.hash,
    assets: [],
    dates,
    frequency: market.frequency,
    periodsPerYear: periodsPerYearOf(market, to, to + 1 - from),
    riskFree,
    factors,
    strategies,
    benchmark,
    warnings: [
      ...warningsFor(loaded, to, to + 1 - from),
      ...dataset.warnings,
      ...ofFactors,
      ...(to - from + 1 < market.dates.length ? [cut] : []),
      ...incidentsOf(strategies),
    ],
    frontiers: [],
  };
  const evaluated = await stored(withEvaluation(run), host);
  return { ...evaluated, notices: [...loaded.detected, ...dataset.detected, `The benchmark is ${benchmark}.`] };
}

/** A price that is carried past the end of a series would give it returns of 0 that it never had. Ruin cuts no other short. */
function commonRows({ market, coverage }: LoadedMarket): { from: number; to: number } {
  const { assets, dates, returns } = market;
  const lostOn = assets.map((_, j) => dates.find((_, row) => returns[row * assets.length + j] === -1) ?? '9');
  const isReached = (date: string) => coverage.every(({ last }, j) => (last ?? '') >= date || lostOn[j] <= date);
  const missingOn = (row: number) =>
    assets.find((_, j) => Number.isNaN(returns[row * assets.length + j]) && dates[row] < lostOn[j]);
  const from = dates.findIndex((_, row) => !missingOn(row));
  const to = dates.findLastIndex((date, row) => isReached(date) && !missingOn(row));
  if (from < 0 || to < from)
    throw new InputError('NO_COMMON_DATES', 'The series have no date in common. Choose some with data.assets.');
  const hole = dates.findIndex((_, row) => row > from && row < to && missingOn(row));
  if (hole < 0) return { from, to };
  throw new InputError(
    'SERIES_HAS_HOLE',
    `${missingOn(hole)} has no return on ${dates[hole]}. Fill the hole, or leave it out with data.from or data.to.`,
  );
}

const PERIOD = {
  daily: { days: 1 },
  weekly: { weeks: 1 },
  monthly: { months: 1 },
  quarterly: { quarters: 1 },
  yearly: { years: 1 },
};

/** Returns do not say when the first one began. Counting from the next day takes a month's end to a month's end. */
function periodBefore({ dates, frequency }: Market): string {
  const nextDay = DateTime.fromISO(dates[0], { zone: 'utc', locale: 'en-US' }).plus({ days: 1 });
  return nextDay.minus(PERIOD[frequency]).minus({ days: 1 }).toFormat('yyyy-MM-dd');
}

async function stored({ run, evaluation }: EvaluatedRun, host: Host): Promise<EvaluatedRun> {
  const recorder = await host.record?.({ ...run, resumeKey: hashOf(run.dataHash, run.study) });
  if (!recorder) return { run, evaluation };
  try {
    for (const [position, strategy] of run.strategies.entries())
      await recorder.append(position, partOfSeries(strategy, run.dates));
    await recorder.finish({ run, evaluation });
    return { run: { ...run, id: recorder.run.id }, evaluation };
  } finally {
    await recorder.close();
  }
}
