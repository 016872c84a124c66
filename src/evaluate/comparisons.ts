import { isSetApart, NEVER_DECIDED_REASON, type Contender } from './contender.js';
import type { Comparison, Findings } from './evaluation.js';
import { holm } from './holm.js';
import { tooAlike } from './sample.js';
import { testSharpeDifference, type SharpeTest, type TestDesign } from './sharpe-test.js';

interface Design extends TestDesign {
  readonly periodsPerYear: number;
  /** How many strategies were tried outside the run. */
  readonly unseenTrials: number;
}

/** Tests each rival against the benchmark. Only the adjusted p-values depend on the other rivals. */
export function compare(
  rivals: readonly Contender[],
  benchmark: Contender,
  design: Design,
): Pick<Findings, 'comparisons' | 'slowDependence'> {
  const attempts = rivals.map((rival) => testOrReason(rival, benchmark, design));
  const tests = attempts.map((attempt) => (typeof attempt === 'string' ? null : attempt));
  const adjusted = holm(
    tests.map((test) => test?.pValueInRun ?? null),
    design.unseenTrials,
  );
  const comparisons = rivals.map((rival, i): Comparison => {
    const comparison = compareAlone(rival, benchmark, attempts[i], design);
    const adjustedPValue = adjusted[i];
    if (adjustedPValue === null || comparison.sharpeDifference === null) return comparison;
    const direction = comparison.sharpeDifference > 0 ? 'better' : 'worse';
    const outcome = adjustedPValue <= design.significance ? direction : 'indistinguishable';
    return { ...comparison, adjustedPValue, outcome };
  });
  const strategies = rivals.filter((_, i) => tests[i]?.isSlow).map(({ entry }) => entry.name);
  const { isRunSlow: inRun, resamplings } = design;
  const blocks = { blockLength: resamplings.long.blockLength, usualBlockLength: resamplings.usual.blockLength };
  return { comparisons, slowDependence: inRun || strategies.length > 0 ? { strategies, inRun, ...blocks } : null };
}

function compareAlone(rival: Contender, benchmark: Contender, test: SharpeTest | string, design: Design): Comparison {
  const difference = rival.sharpe === null || benchmark.sharpe === null ? null : rival.sharpe - benchmark.sharpe;
  const untested: Comparison = {
    strategy: rival.entry.name,
    benchmark: benchmark.entry.name,
    sharpeDifference: difference,
    pValue: null,
    adjustedPValue: null,
    standardError: null,
    interval: null,
    outcome: 'untested',
  };
  if (typeof test === 'string') return { ...untested, reason: test };

  // From one period with divisor N, as the test has it, to a year with divisor N − 1, as the `sharpe` metric has.
  const periods = rival.entry.periods.length;
  const toYearly = Math.sqrt((design.periodsPerYear * (periods - 1)) / periods);
  const margin = test.margin * toYearly;
  const interval = difference === null ? null : { lower: difference - margin, upper: difference + margin };
  return { ...untested, pValue: test.pValue, standardError: test.standardError * toYearly, interval };
}

function testOrReason(rival: Contender, benchmark: Contender, design: Design): SharpeTest | string {
  if (isSetApart(rival.entry)) return `the strategy ${NEVER_DECIDED_REASON}`;
  if (isSetApart(benchmark.entry)) return `the benchmark ${NEVER_DECIDED_REASON}`;
  const test = testOrObstacle(rival, benchmark, design);
  return typeof test === 'string' ? `not enough data: ${test}` : test;
}

function testOrObstacle(rival: Contender, benchmark: Contender, design: Design): SharpeTest | string {
  if (!rival.sample) return `the strategy ${rival.obstacle}`;
  if (!benchmark.sample) return `the benchmark ${benchmark.obstacle}`;
  if (tooAlike(rival.sample, benchmark.sample))
    return "the returns are all but the same as the benchmark's, or a multiple of them";
  const test = testSharpeDifference(rival.sample, benchmark.sample, design);
  return test ?? 'the returns vary in too few periods';
}
