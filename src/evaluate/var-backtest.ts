// The likelihood ratios of Kupiec (1995) and Christoffersen (1998). Their χ² limits reject too often when breaches
// are few, so each p-value is exact instead: the chance, for a correct VaR, of a ratio at least as large.
import { MIN_TEST_PERIODS } from './arithmetic.js';
import type { LikelihoodRatioTest, VarBacktest } from './evaluation.js';

const BREACH_RATE = 0.05;

/** Outcomes less likely than this are not listed, and no p-value is smaller. */
const RESOLUTION = 1e-12;

/** Ratios that are equal but for rounding count as equal. */
const TIE = 1e-9;

/** The highest log-likelihood of so many misses and hits: that at their own rate. */
function bestLikelihood(misses: number, hits: number): number {
  if (misses === 0 || hits === 0) return 0;
  return misses * Math.log(misses / (misses + hits)) + hits * Math.log(hits / (misses + hits));
}

const likelihoodIfCorrect = (observations: number, breaches: number): number =>
  breaches * Math.log(BREACH_RATE) + (observations - breaches) * Math.log(1 - BREACH_RATE);

const kupiecRatio = (observations: number, breaches: number): number =>
  Math.max(0, 2 * (bestLikelihood(observations - breaches, breaches) - likelihoodIfCorrect(observations, breaches)));

/** nᵢⱼ counts the periods in state j that follow one in state i, where 1 is a breach. */
const independenceRatio = (n00: number, n01: number, n10: number, n11: number): number =>
  Math.max(0, 2 * (bestLikelihood(n00, n01) + bestLikelihood(n10, n11) - bestLikelihood(n00 + n10, n01 + n11)));

interface PossibleRatio {
  readonly ratio: number;
  readonly probability: number;
}

/** What the ratios can be for a correct VaR over so many periods. */
class RatioDistributions {
  readonly kupiec: PossibleRatio[] = [];
  readonly conditionalCoverage: PossibleRatio[] = [];
  readonly #logFactorials = [0];

  constructor(readonly observations: number) {
    for (let n = 1; n <= observations; n++) this.#logFactorials.push(this.#logFactorials[n - 1] + Math.log(n));
    for (let breaches = 0; breaches <= observations; breaches++) {
      const probability = Math.exp(
        this.#logChoose(observations, breaches) + likelihoodIfCorrect(observations, breaches),
      );
      if (probability < RESOLUTION) continue;
      const ratio = kupiecRatio(observations, breaches);
      this.kupiec.push({ ratio, probability });
      for (const order of this.independenceGiven(breaches, RESOLUTION / probability)) {
        this.conditionalCoverage.push({ ratio: ratio + order.ratio, probability: probability * order.probability });
      }
    }
  }

  /** Every order of the breaches is as likely. The ratio depends only on their runs, and on the two end periods. */
  independenceGiven(breaches: number, resolution = RESOLUTION): PossibleRatio[] {
    const calm = this.observations - breaches;
    const logOrders = this.#logChoose(this.observations, breaches);
    const outcomes: PossibleRatio[] = [];
    for (let runs = 0; runs <= breaches; runs++) {
      for (let ends = 0; ends < 4; ends++) {
        const first = ends & 1;
        const last = ends >> 1;
        const calmRuns = runs + 1 - first - last;
        const probability = Math.exp(this.#logSplits(breaches, runs) + this.#logSplits(calm, calmRuns) - logOrders);
        if (probability < resolution) continue;
        const ratio = independenceRatio(calm - calmRuns, runs - first, runs - last, breaches - runs);
        outcomes.push({ ratio, probability });
      }
    }
    return outcomes;
  }

  /** The logarithm of the number of ways to cut a row of `periods` into `runs`, none of them empty. */
  #logSplits(periods: number, runs: number): number {
    if (periods === 0 && runs === 0) return 0;
    return runs < 1 || runs > periods ? -Infinity : this.#logChoose(periods - 1, runs - 1);
  }

  #logChoose(n: number, k: number): number {
    return this.#logFactorials[n] - this.#logFactorials[k] - this.#logFactorials[n - k];
  }
}

function exactTest(statistic: number, outcomes: readonly PossibleRatio[]): LikelihoodRatioTest {
  let pValue = 0;
  for (let i = 0; i < outcomes.length; i++) if (outcomes[i].ratio >= statistic - TIE) pValue += outcomes[i].probability;
  return { statistic, pValue: Math.min(1, Math.max(RESOLUTION, pValue)) };
}

/** The strategies of a run mostly share one length, so the outcomes of the latest length are kept. */
let latest: RatioDistributions | undefined;

/** `breached` holds 1 for each period whose loss exceeded the 95% VaR, and 0 for the others. */
export function backtestVar(breached: ArrayLike<number>): VarBacktest {
  const observations = breached.length;
  const transitions: Parameters<typeof independenceRatio> = [0, 0, 0, 0];
  let breaches = 0;
  for (let t = 0; t < observations; t++) {
    breaches += breached[t];
    if (t > 0) transitions[2 * breached[t - 1] + breached[t]]++;
  }
  const counts = { observations, breaches, expectedBreaches: observations / (1 / BREACH_RATE) };
  if (observations < MIN_TEST_PERIODS)
    return { ...counts, kupiec: null, independence: null, conditionalCoverage: null };

  if (latest?.observations !== observations) latest = new RatioDistributions(observations);
  const kupiec = kupiecRatio(observations, breaches);
  const independence = independenceRatio(...transitions);
  const canCluster = breaches >= 2 && observations - breaches >= 2;
  return {
    ...counts,
    kupiec: exactTest(kupiec, latest.kupiec),
    independence: canCluster ? exactTest(independence, latest.independenceGiven(breaches)) : null,
    conditionalCoverage: exactTest(kupiec + independence, latest.conditionalCoverage),
  };
}
