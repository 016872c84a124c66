// How often the verdict is wrong under slowly switching means and rare crashes, and what guarding against the first costs.
import { percent, type Finding } from '../measure.js';
import * as rates from '../rejection-rates.js';
import { alike, FAT_TAILS, PROCESSES, type ReturnProcess } from '../simulated-returns.js';

const regimes = { shift: 0.15, spell: 52 };
const SWITCHING: ReturnProcess = { regimes, correlation: 0.5 };
const HARD_CASES: Record<string, ReturnProcess> = {
  'switching means, uncorrelated': { regimes },
  'switching means, correlation 0.5': SWITCHING,
  'rare crashes': { ...FAT_TAILS, crashes: { size: 6, chance: 0.02 } },
};
const RIVALS = [1, 7];
const HISTORIES = 1000;

export default async function* (): AsyncGenerator<Finding> {
  for (const rivals of RIVALS) {
    yield* wrongVerdicts(rivals);
    yield* falseDetections(rivals);
    yield* power(rivals);
  }
}

const rateOf = (experiment: rates.Experiment, judge: rates.Judge): string =>
  percent(rates.averageOver(HISTORIES, experiment, judge));

const verdicts = (work: string, experiment: rates.Experiment): Finding => ({
  work,
  ours: `${rateOf(experiment, rates.anyAfterHolm)}, long blocks in ${rateOf(experiment, rates.anySlow)}`,
  baseline: `${rateOf(experiment, rates.anyOnUsualBlocks)} with the usual blocks alone`,
});

function* wrongVerdicts(rivals: number): Generator<Finding> {
  for (const [name, process] of Object.entries(HARD_CASES)) {
    for (const periods of [120, 442, 2000]) {
      const experiment = { ...process, periods, sharpes: alike(rivals + 1, 0.15) };
      yield verdicts(`Wrong verdicts on ${rivals}: ${name}, ${periods} periods`, experiment);
    }
  }
}

function* falseDetections(rivals: number): Generator<Finding> {
  for (const [name, process] of Object.entries(PROCESSES)) {
    for (const periods of [120, 442]) {
      const experiment = { ...process, periods, sharpes: alike(rivals + 1, 0.15) };
      yield {
        work: `Long blocks without need, on ${rivals}: ${name}, ${periods} periods`,
        ours: rateOf(experiment, rates.anySlow),
      };
    }
  }
}

function* power(rivals: number): Generator<Finding> {
  const among = (best: number) => ({ periods: 442, sharpes: [...alike(rivals, 0.1), best] });
  yield verdicts(`Verdicts on ${rivals}, one with 0.2 against 0.1: fat tails`, { ...FAT_TAILS, ...among(0.2) });
  yield verdicts(`Verdicts on ${rivals}, one with 0.4 against 0.1: switching means`, { ...SWITCHING, ...among(0.4) });
}
