// The speed of the evaluation, and how often its tests reject true and false hypotheses.
import { evaluate } from '../../src/evaluate/index.js';
import { Random } from '../../src/math/index.js';
import { formatRatio, formatTime, medianTime, percent, type Finding } from '../measure.js';
import * as rates from '../rejection-rates.js';
import { alike, AUTOCORRELATED, FAT_TAILS, PROCESSES, runOfReturns, simulateReturns } from '../simulated-returns.js';

export default async function* (): AsyncGenerator<Finding> {
  yield* speed();
  yield* ledoitWolf();
  yield* manyStrategies();
  yield* varTests();
}

async function* speed(): AsyncGenerator<Finding> {
  const time = (strategies: number, periods: number, repeats: number) => {
    const sharpes = Array.from({ length: strategies }, (_, i) => (0.2 * i) / strategies);
    const run = runOfReturns(simulateReturns(new Random('speed'), periods, sharpes, FAT_TAILS));
    return medianTime(() => evaluate(run), repeats);
  };
  const first = await time(15, 442, 1);
  yield {
    work: 'Evaluate 15 strategies × 442 periods, first call',
    ours: formatTime(first),
    target: 'under 150 ms',
    met: first < 150,
  };
  yield { work: 'Evaluate 15 strategies × 8,000 periods', ours: formatTime(await time(15, 8000, 3)) };
  const [hundred, thousand] = [await time(100, 442, 3), await time(1000, 442, 3)];
  yield {
    work: 'Evaluate 1,000 strategies × 442 periods',
    ours: formatTime(thousand),
    baseline: `${formatTime(hundred)} for 100`,
    ratio: formatRatio(thousand / hundred),
    target: 'at most 11×',
    met: thousand <= 11 * hundred,
  };
}

function* ledoitWolf(): Generator<Finding> {
  const textbook: rates.Judge = (series) => rates.jobsonKorkie(series) <= rates.LEVEL;
  const histories = 4000;
  for (const periods of [24, 60, 120, 442]) {
    for (const [name, process] of Object.entries(PROCESSES)) {
      const experiment = { ...process, periods, sharpes: [0.15, 0.15] };
      const size = rates.averageOver(histories, experiment, rates.anyUnadjusted);
      yield {
        work: `Ledoit-Wolf rejects equal ratios: ${name}, ${periods} periods`,
        ours: percent(size),
        baseline: `${percent(rates.averageOver(histories, experiment, textbook))} Jobson-Korkie`,
        target: '3% to 7%',
        met: Math.abs(size - rates.LEVEL) <= 0.02,
      };
    }
  }
  const experiment = { ...FAT_TAILS, periods: 442, sharpes: [0.1, 0.2] };
  yield {
    work: 'Ledoit-Wolf finds 0.2 against 0.1: fat tails, 442 periods',
    ours: percent(rates.averageOver(1000, experiment, rates.anyUnadjusted)),
    baseline: `${percent(rates.averageOver(1000, experiment, textbook))} Jobson-Korkie`,
  };
}

const atMostTheLevel = (work: string, rate: number, histories: number): Finding => ({
  work,
  ours: percent(rate),
  target: `at most 5%, give or take ${percent(rates.samplingMargin(histories))}`,
  met: rate <= rates.LEVEL + rates.samplingMargin(histories),
});

function* manyStrategies(): Generator<Finding> {
  const histories = 1000;
  const tests = [
    { name: 'Holm', judge: rates.anyAfterHolm, equal: alike(10, 0.15), unequal: [...alike(9, 0.1), 0.25] },
    { name: 'Confidence set', judge: rates.anyEliminated, equal: alike(10, 0.15), unequal: [...alike(9, 0.25), 0.1] },
    { name: 'Probabilistic Sharpe', judge: rates.bestSeemsSkilled, equal: [0], unequal: [0.15] },
    { name: 'Deflated Sharpe', judge: rates.bestSeemsSkilled, equal: alike(10, 0), unequal: [...alike(9, 0), 0.25] },
  ];
  for (const { name, judge, equal, unequal } of tests) {
    for (const [kind, process] of Object.entries({ 'fat tails': FAT_TAILS, autocorrelated: AUTOCORRELATED })) {
      for (const periods of [60, 442]) {
        const size = rates.averageOver(histories, { ...process, periods, sharpes: equal }, judge);
        const work = `${name}, false alarms: ${kind}, ${periods} periods`;
        // Bailey and López de Prado's formula assumes independent returns. The line shows what breaking that costs.
        const beyondItsAssumptions = judge === rates.bestSeemsSkilled && process === AUTOCORRELATED;
        yield beyondItsAssumptions ? { work, ours: percent(size) } : atMostTheLevel(work, size, histories);
      }
    }
    const power = rates.averageOver(histories, { ...FAT_TAILS, periods: 442, sharpes: unequal }, judge);
    yield { work: `${name} finds a real difference: fat tails, 442 periods`, ours: percent(power) };
  }

  const crowd = { ...FAT_TAILS, periods: 120, sharpes: alike(200, 0.15) };
  yield atMostTheLevel(
    'Holm, false alarms: 200 strategies, 120 periods',
    rates.averageOver(300, crowd, rates.anyAfterHolm),
    300,
  );
  const overfitting = (sharpes: number[]) =>
    percent(rates.averageOver(300, { ...FAT_TAILS, periods: 442, sharpes }, rates.overfitting));
  yield { work: 'Mean probability of overfitting: 20 strategies of noise', ours: overfitting(alike(20, 0)) };
  yield { work: 'Mean probability of overfitting: one of them has 0.2', ours: overfitting([...alike(19, 0), 0.2]) };
}

function* varTests(): Generator<Finding> {
  const histories = 10_000;
  for (const periods of [60, 442]) {
    for (const [test, size] of Object.entries(rates.varRejections(histories, periods, 0.05, 0.05))) {
      yield atMostTheLevel(`VaR ${test}, false alarms: ${periods} periods`, size, histories);
    }
  }
  const tooMany = rates.varRejections(histories, 442, 0.1, 0.1);
  const clustered = rates.varRejections(histories, 442, 0.037, 0.3);
  yield { work: 'VaR kupiec finds 10% of breaches: 442 periods', ours: percent(tooMany.kupiec) };
  yield { work: 'VaR independence finds 30% after a breach: 442 periods', ours: percent(clustered.independence) };
  yield {
    work: 'VaR conditionalCoverage finds 10% of breaches: 442 periods',
    ours: percent(tooMany.conditionalCoverage),
  };
}
