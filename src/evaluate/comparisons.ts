import type { Comparison, Evidence } from './evaluation.js';
import { holm } from './holm.js';
import { tooAlike } from './sample.js';
import { NEVER_DECIDED_REASON, type SampledStrategy } from './sampled-strategy.js';
import { testSharpeDifference, type SharpeTest, type TestDesign } from './sharpe-test.js';
import { namesOf } from './wording.js';

interface ComparisonDesign extends TestDesign {
  readonly periodsPerYear: number;
  /** How many strategies were tried outside the run. */
  readonly unseenTrials: number;
}

/** Tests each rival against the benchmark. Only the adjusted p-values depend on the other rivals. */
export function compare(
  rivals: readonly SampledStrategy[],
  benchmark: SampledStrategy,
  design: ComparisonDesign,
): Pick<Evidence, 'comparisons' | 'slowDependence'> {
  const attempts = rivals.map((rival) => testOrReason(rival, benchmark, design));
  const tests = attempts.map((attempt) => (typeof attempt === 'string' ? null : attempt));
  const pValues = tests.map((test) => test?.pValueInRun ?? null);
  const adjusted = holm(pValues, design.unseenTrials);
  const comparisons = rivals.map((rival, i): Comparison => {
    const comparison = compareAlone(rival, benchmark, attempts[i], design);
    const adjustedPValue = adjusted[i];
    if (adjustedPValue === null || comparison.sharpeDifference === null) return comparison;
    const direction = comparison.sharpeDifference > 0 ? 'better' : 'worse';
    const outcome = adjustedPValue <= design.significance ? direction : 'indistinguishable';
    return { ...comparison, adjustedPValue, outcome };
  });
  const strategies = namesOf(rivals.filter((_, i) => tests[i]?.isSlow));
  const { isRunSlow: inRun, resamplings } = design;
  const blocks = { blockLength: resamplings.long.blockLength, usualBlockLength: resamplings.usual.blockLength };
  return { comparisons, slowDependence: inRun || strategies.length > 0 ? { strategies, inRun, ...blocks } : null };
}

function compareAlone(
  rival: SampledStrategy,
  benchmark: SampledStrategy,
  test: SharpeTest | string,
  design: ComparisonDesign,
): Comparison {
  const difference = rival.sharpe === null || benchmark.sharpe === null ? null : rival.sharpe - benchmark.sharpe;
  const untested: Comparison = {
    strategy: rival.name,
    benchmark: benchmark.name,
    sharpeDifference: difference,
    pValue: null,
    adjustedPValue: null,
    standardError: null,
    interval: null,
    outcome: 'untested',
  };
  if (typeof test === 'string') return { ...untested, reason: test };

  // From one period with divisor N, as the test has it, to a year with divisor N − 1, as the `sharpe` metric has.
  const periods = rival.periods.length;
  const toYearly = Math.sqrt((design.periodsPerYear * (periods - 1)) / periods);
  const margin = test.margin * toYearly;
  const interval = difference === null ? null : { lower: difference - margin, upper: difference + margin };
  return { ...untested, pValue: test.pValue, standardError: test.standardError * toYearly, interval };
}

function testOrReason(rival: SampledStrategy, benchmark: SampledStrategy, design: TestDesign): SharpeTest | string {
  const lacking = (why: string) => `not enough data: the ${why}`;
  if (rival.neverDecided) return `the strategy ${NEVER_DECIDED_REASON}`;
  if (benchmark.neverDecided) return `the benchmark ${NEVER_DECIDED_REASON}`;
  if (!rival.sample) return lacking(`strategy ${rival.obstacle}`);
  if (!benchmark.sample) return lacking(`benchmark ${benchmark.obstacle}`);
  if (tooAlike(rival.sample, benchmark.sample))
    return lacking("returns are all but the same as the benchmark's, or a multiple of them");
  return testSharpeDifference(rival.sample, benchmark.sample, design) ?? lacking('returns vary in too few periods');
}
