// Seeded returns with known Sharpe ratios, on which the statistical tests are tried.
import { trackOfReturns } from '../src/backtest/index.js';
import type { Run } from '../src/evaluate/index.js';
import type { Random } from '../src/math/index.js';

export interface ReturnProcess {
  /** Degrees of freedom of Student's t. Left out: normal. */
  readonly dof?: number;
  /** Of every pair of strategies. */
  readonly correlation?: number;
  /** At lag one. */
  readonly autocorrelation?: number;
  /** Whether volatility clusters, as a GARCH(1, 1) with coefficients 0.1 and 0.85. */
  readonly clustered?: boolean;
  /** Each series has a mean of its own that is `shift` standard deviations high or low, for `spell` periods on average. */
  readonly regimes?: { readonly shift: number; readonly spell: number };
  /** Each series but the first has crashes of its own: it loses `size` standard deviations with this chance, and earns it back in between. */
  readonly crashes?: { readonly size: number; readonly chance: number };
}

export const FAT_TAILS: ReturnProcess = { dof: 4, correlation: 0.8 };
export const AUTOCORRELATED: ReturnProcess = { ...FAT_TAILS, autocorrelation: 0.3 };

/** Those under which the tests hold their level with the usual blocks. */
export const PROCESSES: Record<string, ReturnProcess> = {
  normal: { correlation: 0.5 },
  'fat tails': FAT_TAILS,
  'clustered volatility': { ...FAT_TAILS, clustered: true },
  autocorrelated: AUTOCORRELATED,
};

export const alike = (count: number, sharpe: number): number[] => new Array<number>(count).fill(sharpe);

const VOLATILITY = 0.02;
const BURN_IN = 30;

/** One series for each of `sharpes`, which are the true ratios of one period. */
export function simulateReturns(
  random: Random,
  periods: number,
  sharpes: readonly number[],
  process: ReturnProcess = {},
): Float64Array[] {
  const { dof, correlation = 0, autocorrelation = 0, clustered = false, regimes, crashes } = process;
  const series = sharpes.map(() => new Float64Array(periods));
  const state = new Float64Array(sharpes.length);
  let variance = 1;
  for (let t = -BURN_IN; t < periods; t++) {
    const scale = Math.sqrt(variance * (dof ? (dof - 2) / chiSquare(random, dof) : 1));
    const common = random.normal();
    for (let i = 0; i < sharpes.length; i++) {
      const shock = scale * (Math.sqrt(correlation) * common + Math.sqrt(1 - correlation) * random.normal());
      state[i] = autocorrelation * state[i] + Math.sqrt(1 - autocorrelation ** 2) * shock;
      if (t >= 0) series[i][t] = VOLATILITY * (sharpes[i] + state[i]);
    }
    if (clustered) variance = 0.05 + 0.1 * (scale * common) ** 2 + 0.85 * variance;
  }
  series.forEach((returns, i) => {
    if (regimes) addToReturns(returns, sharpes[i], switchingMeans(random, periods, regimes));
    if (crashes && i > 0) addToReturns(returns, sharpes[i], crashLosses(random, periods, crashes));
  });
  return series;
}

/** Draws with a mean of zero, and their true variance. Both are in units of the returns' standard deviation. */
type Addition = [draws: Float64Array, variance: number];

function switchingMeans(
  random: Random,
  periods: number,
  { shift, spell }: Required<ReturnProcess>['regimes'],
): Addition {
  let mean = random.uniform() < 0.5 ? shift : -shift;
  return [Float64Array.from({ length: periods }, () => (mean *= random.uniform() < 1 / spell ? -1 : 1)), shift ** 2];
}

function crashLosses(random: Random, periods: number, { size, chance }: Required<ReturnProcess>['crashes']): Addition {
  const draws = Float64Array.from({ length: periods }, () => size * (chance - Number(random.uniform() < chance)));
  return [draws, size ** 2 * chance * (1 - chance)];
}

/** The mean rises with the volatility, so that the true Sharpe ratio stays. */
function addToReturns(returns: Float64Array, sharpe: number, [draws, variance]: Addition): void {
  for (let t = 0; t < returns.length; t++)
    returns[t] += VOLATILITY * (draws[t] + sharpe * (Math.sqrt(1 + variance) - 1));
}

function chiSquare(random: Random, dof: number): number {
  let total = 0;
  for (let i = 0; i < dof; i++) total += random.normal() ** 2;
  return total;
}

/** A run of the named series, weekly from the start of 2001. The first is the benchmark. */
export function runOfReturns(series: readonly ArrayLike<number>[], names = series.map((_, i) => `s${i}`)): Run {
  const periods = series[0].length;
  const dates = Array.from({ length: periods + 1 }, (_, k) =>
    new Date(Date.UTC(2001, 0, 5 + 7 * k)).toISOString().slice(0, 10),
  );
  return {
    title: 'Simulated returns',
    version: '',
    study: {},
    dataHash: '',
    assets: [],
    dates,
    frequency: 'weekly',
    periodsPerYear: 52,
    riskFree: new Array<number>(periods).fill(0),
    strategies: series.map((returns, i) => ({
      ...trackOfReturns(names[i], returns, dates),
      use: 'series',
      params: {},
      listed: true,
    })),
    benchmark: names[0],
    warnings: [],
    frontiers: [],
  };
}
