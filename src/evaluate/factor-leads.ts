// Whether a lead in Sharpe ratio is only exposure to the factors.
import { dot, mean, studentQuantile } from '../math/index.js';
import { NEGLIGIBLE_SHARPE, subtract } from './arithmetic.js';
import { bisect } from './bisect.js';
import type { Comparison, Evidence, LeadAfterFactors } from './evaluation.js';
import type { FactorModel } from './factor-regression.js';
import { holm } from './holm.js';
import { blockStandardError, robustStandardError } from './long-run-variance.js';
import type { Sample } from './sample.js';
import type { SampledStrategy } from './sampled-strategy.js';

/** With fewer periods than this beyond the coefficients, the residuals say too little of their own spread. */
const FEWEST_SPARE_PERIODS = 16;

interface Design extends Pick<Evidence, 'significance' | 'slowDependence'> {
  readonly model: FactorModel;
  readonly periodsPerYear: number;
  readonly unseenTrials: number;
}

/** Adds `afterFactors` to each comparison that was tested. `rivals` are in the order of the comparisons. */
export function allowingForFactors(
  comparisons: readonly Comparison[],
  rivals: readonly SampledStrategy[],
  benchmark: SampledStrategy,
  design: Design,
): Comparison[] {
  const { significance, slowDependence: slow } = design;
  const splits = rivals.map(({ name, sample }, i) => {
    if (!sample || !benchmark.sample || comparisons[i].outcome === 'untested') return null;
    const isSlow = slow && (slow.inRun || slow.strategies.includes(name));
    return splitLead(sample, benchmark.sample, design, isSlow ? slow.blockLength : undefined);
  });
  const adjusted = holm(
    splits.map((split) => split?.pValue ?? null),
    design.unseenTrials,
  );
  return comparisons.map((comparison, i) => {
    const [split, adjustedPValue] = [splits[i], adjusted[i]];
    if (!split || adjustedPValue === null) return comparison;
    const { isExplainedClear, ...figures } = split;
    const { explained, remainder, pValue } = figures;
    // Each claim has the harder test: the adjusted p-value to say that a lead remains, and the plain one to say that it does not.
    const remains = comparison.outcome === 'better' && remainder > 0 && adjustedPValue <= significance;
    const isExposure = isExplainedClear && explained > Math.abs(remainder) && (remainder <= 0 || pValue > significance);
    const outcome = remains ? 'remains' : isExposure ? 'exposure' : 'unclear';
    return { ...comparison, afterFactors: { ...figures, adjustedPValue, outcome } };
  });
}

/**
 * With each side's excess returns divided by their own standard deviation, the mean of their difference is the Sharpe
 * difference. Its regression on the factors splits that exactly into Σ β·(the factor's mean) and an intercept.
 */
function splitLead(own: Sample, theirs: Sample, design: Design, blockLength?: number) {
  const { model, significance, periodsPerYear } = design;
  const { names, columns, regression } = model;
  const periods = own.excess.length;
  const spare = periods - names.length - 1;
  if (spare < FEWEST_SPARE_PERIODS) return null;

  const [a, b] = [own, theirs].map(({ excess, scale }) => excess.map((value) => value / scale));
  const { coefficients, residuals } = regression.fit(subtract(a, b));
  const weights = regression.interceptWeights;
  const [alphaOfA, alphaOfB] = [dot(weights, a), dot(weights, b)];
  // By the delta method, the errors of the two standard deviations add to that of the intercept.
  const ofIntercept = residuals.map(
    (residual, t) =>
      periods * weights[t] * residual -
      (alphaOfA * (own.scores[t] ** 2 - 1) - alphaOfB * (theirs.scores[t] ** 2 - 1)) / 2,
  );
  // The factors' means are taken as they were: the question is what they did for this lead, in this history.
  const ofExplained = residuals.map((residual, t) => (1 - periods * weights[t]) * residual);
  const errorOf = (terms: Float64Array) =>
    Math.max(robustStandardError(terms), blockLength ? blockStandardError(terms, blockLength) : 0) * (periods / spare);
  const degrees = blockLength ? Math.min(spare, (1.5 * periods) / blockLength) : spare;
  const critical = studentQuantile(1 - significance / 2, degrees);

  const toYearly = Math.sqrt((periodsPerYear * (periods - 1)) / periods);
  const parts = columns.map((column, j) => coefficients[j + 1] * mean(column) * toYearly);
  const remainder = coefficients[0] * toYearly;
  const explained = (own.sharpe - theirs.sharpe) * toYearly - remainder;
  const error = Math.max(errorOf(ofIntercept) * toYearly, NEGLIGIBLE_SHARPE);
  const figures: Omit<LeadAfterFactors, 'adjustedPValue' | 'outcome'> = {
    explained,
    mainFactor: names[parts.indexOf(explained < 0 ? Math.min(...parts) : Math.max(...parts))],
    remainder,
    interval: { lower: remainder - critical * error, upper: remainder + critical * error },
    pValue: studentPValue(remainder / error, degrees),
  };
  return { ...figures, isExplainedClear: explained > critical * errorOf(ofExplained) * toYearly };
}

/** Two-sided: the p at which |t| is the critical value. */
const studentPValue = (t: number, degrees: number): number =>
  bisect((p) => studentQuantile(p / 2, degrees) < -Math.abs(t), 0, 1);
