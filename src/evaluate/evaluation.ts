import type { Track } from '../backtest/index.js';
import type { MetricKey, Metrics, ReturnMetrics } from './catalogue.js';

/** All that is computed from a run. Plain JSON: an undefined figure is null. Sharpe ratios are yearly throughout. */
export interface Evaluation {
  readonly verdict: Verdict;
  readonly benchmark: string;
  /** The level of every test. Intervals and the confidence set cover 1 − `significance`. */
  readonly significance: number;
  /** How many strategies were tried: all but the benchmark and those that never decided, or the study's `trials` if that is more. */
  readonly trials: number;
  /** One for each strategy of the run, in its order, an unlisted benchmark too. */
  readonly strategies: readonly StrategyEvaluation[];
  /** One for each listed strategy but the benchmark. */
  readonly comparisons: readonly Comparison[];
  /** Null where none was found, and the tests have their usual blocks. */
  readonly slowDependence: SlowDependence | null;
  /** Null where fewer than two strategies can be tested. */
  readonly confidenceSet: ConfidenceSet | null;
  /** One for each grid, then one for all the strategies together unless they are just one grid. */
  readonly overfitting: readonly Overfitting[];
  readonly tuning: readonly TuningOutcome[];
  readonly universes: UniverseSummary | null;
  /** One for each size of the study's `capacity`, in its order. */
  readonly capacity: readonly CapacitySize[] | null;
  /** With `capacity`: one for each listed strategy, but for the benchmark and those that never decided. */
  readonly capacityLimits: readonly CapacityLimit[] | null;
}

/** What the verdict is drawn from. */
export type Evidence = Omit<Evaluation, 'verdict'>;

/** Plain text, in whole sentences. */
export interface Verdict {
  /** `mixed`: some are significantly better than the benchmark, and some worse. */
  readonly outcome: 'better' | 'worse' | 'mixed' | 'indistinguishable' | 'untested';
  readonly headline: string;
  readonly details: readonly string[];
}

export interface StrategyEvaluation {
  readonly name: string;
  /** After costs, and time-weighted. */
  readonly metrics: Metrics;
  readonly beforeCosts: ReturnMetrics;
  /** Confidence that the true Sharpe ratio is above zero, allowing for the best of `trials`. Null for the benchmark. */
  readonly deflatedSharpe: number | null;
  /** On how many rebalances the fallback set the weights. */
  readonly fallbacks: number;
  /** It decided them all. The figures are then not the strategy's, and it is not ranked, tested or counted as a trial. */
  readonly neverDecided: boolean;
  /** The five deepest, deepest first. */
  readonly drawdowns: readonly Drawdown[];
  /** Calendar years, named such as "2008". The first and the last may be partial. */
  readonly years: readonly PeriodEvaluation[];
  /** The periods that the study names. */
  readonly periods: readonly PeriodEvaluation[];
  /** Null where the strategy made no forecasts, such as a series from elsewhere. */
  readonly forecasts: ForecastCheck | null;
  /** Null without the study's `evaluation.factors`, and for a strategy that ended early. */
  readonly factors: FactorRegression | null;
}

/** Least squares of the returns, less the risk-free rate, on the factors. */
export interface FactorRegression {
  /** The intercept times the periods in a year. */
  readonly alpha: number;
  /** Of alpha, with Newey-West errors. Null where the fit is exact. */
  readonly tStatistic: number | null;
  readonly betas: Readonly<Record<string, number>>;
  /** Null where the returns do not vary. */
  readonly rSquared: number | null;
}

/** One fall from a peak. */
export interface Drawdown<When = string> {
  readonly depth: number;
  readonly peak: When;
  readonly trough: When;
  /** Null if the peak was never regained. */
  readonly recovery: When | null;
}

export interface PeriodEvaluation {
  readonly name: string;
  /** The dates of the first and last of the run's returns in the period. Null where there are none. */
  readonly from: string | null;
  readonly to: string | null;
  /** How many of the run's returns fall in the period. */
  readonly observations: number;
  readonly metrics: Metrics;
}

/** For one period, not a year. */
export type RiskAndReturn = Pick<Metrics, 'mean' | 'stdev' | 'var95' | 'cvar95'>;

export interface ForecastCheck {
  /** The in-window figures of the weights in force, averaged over the periods. */
  readonly promised: RiskAndReturn;
  /** The same figures of the returns that followed. Like the promise, they are before costs. */
  readonly delivered: RiskAndReturn;
  readonly varBacktest: VarBacktest;
}

/** How often the loss exceeded the promised 95% VaR. A test is null where there is not enough data. */
export interface VarBacktest {
  readonly observations: number;
  readonly breaches: number;
  readonly expectedBreaches: number;
  /** Kupiec: is the number of breaches right? */
  readonly kupiec: LikelihoodRatioTest | null;
  /** Christoffersen: is a breach as likely after a breach as after none? */
  readonly independence: LikelihoodRatioTest | null;
  /** Christoffersen: both at once. */
  readonly conditionalCoverage: LikelihoodRatioTest | null;
}

export interface LikelihoodRatioTest {
  readonly statistic: number;
  readonly pValue: number;
}

/** The Ledoit-Wolf test of one strategy's Sharpe ratio against the benchmark's. */
export interface Comparison {
  readonly strategy: string;
  readonly benchmark: string;
  readonly sharpeDifference: number | null;
  /** Two-sided, before any adjustment. */
  readonly pValue: number | null;
  /** After Holm's adjustment for the number of comparisons. */
  readonly adjustedPValue: number | null;
  readonly standardError: number | null;
  /** For this difference taken alone: it excludes zero where `pValue` is significant. */
  readonly interval: { readonly lower: number; readonly upper: number } | null;
  /** By `adjustedPValue`. */
  readonly outcome: 'better' | 'worse' | 'indistinguishable' | 'untested';
  /** Only where untested: a phrase that starts "not enough data", or says that a side never made a decision. */
  readonly reason?: string;
  /** Only with the study's `evaluation.factors`, where the difference was tested. */
  readonly afterFactors?: LeadAfterFactors;
}

/** A Sharpe difference in two parts, `explained` and `remainder`. The interval and the p-values are the remainder's. */
export interface LeadAfterFactors {
  /** What comes from other exposures to the factors than the benchmark's, at equal volatility. */
  readonly explained: number;
  /** The factor with the largest part in that. */
  readonly mainFactor: string;
  readonly remainder: number;
  readonly interval: { readonly lower: number; readonly upper: number };
  readonly pValue: number;
  readonly adjustedPValue: number;
  /**
   * `exposure`: the strategy leads, the factors clearly account for most of that, and the remainder is not significantly
   * above 0 even before adjustment. `remains`: the lead and its remainder are both significant after adjustment.
   */
  readonly outcome: 'exposure' | 'remains' | 'unclear';
}

/** Leads that come and go in long spells, for which the bootstrap's blocks were lengthened. */
interface SlowDependence {
  /** Those that show it against the benchmark. Their p-values and intervals use the long blocks. */
  readonly strategies: readonly string[];
  /** Whether all the strategies together show it. Every adjusted p-value and the confidence set then use them. */
  readonly inRun: boolean;
  /** In periods. */
  readonly blockLength: number;
  readonly usualBlockLength: number;
}

/** The model confidence set: the strategies that may have the highest true Sharpe ratio. */
export interface ConfidenceSet {
  /** In the run's order. The benchmark takes part. */
  readonly included: readonly string[];
  /** In the order of their elimination. Strategies that cannot be tested are in neither list. */
  readonly excluded: readonly string[];
}

/** Combinatorially symmetric cross-validation: pick the best on half of the history, and rank it on the other half. */
export interface Overfitting {
  /** The grid's name, or null for all the strategies together. */
  readonly family: string | null;
  /** How many took part: those with a Sharpe ratio over the whole run. */
  readonly candidates: number;
  /** The one with the highest Sharpe ratio over the whole run. */
  readonly best: string;
  readonly splits: number;
  /** The probability of backtest overfitting: how often the pick fell in the worse half. Pure luck gives 0.5. */
  readonly probability: number;
  /** How often the pick earned less than the risk-free rate on the other half. */
  readonly probabilityOfLoss: number;
  /** The pick's average Sharpe ratio on the half that chose it, and on the other half. */
  readonly inSampleSharpe: number;
  readonly outOfSampleSharpe: number;
  /** The share of splits in which the pick ranked in each of up to ten equal bins on the other half, worst first. */
  readonly rankShares: readonly number[];
}

/** A tuned strategy beside the candidate that nobody could have known to be the best. */
export interface TuningOutcome {
  readonly strategy: string;
  readonly sharpe: number | null;
  readonly candidates: number;
  readonly switches: number;
  readonly bestInHindsight: string | null;
  readonly bestSharpe: number | null;
  readonly medianSharpe: number | null;
}

export interface UniverseSummary {
  readonly description: string;
  readonly baseline: string;
  readonly count: number;
  readonly strategies: readonly UniverseRecord[];
  /** Null unless the study has flows and its universes are bootstrapped, and where an earlier release stored the run. */
  readonly lasting: Lasting | null;
}

/** The odds that the money lasts, and the fan of wealth. */
export interface Lasting {
  /** How many bootstrapped histories there were. */
  readonly histories: number;
  /** The points of the fan, in years from the first decision: from 0 to the end, at most 61. */
  readonly years: readonly number[];
  /** Whether any flow takes money out. Without one the fan is still given. */
  readonly withdraws: boolean;
  readonly strategies: readonly {
    readonly name: string;
    /** In how many histories the account still had money at the end. */
    readonly lasted: number;
    /** In how many the strategy neither failed nor fell back throughout. The fan is drawn from those. */
    readonly counted: number;
    /** `lasted` out of all the histories. Null where `counted` is 0. */
    readonly odds: number | null;
    /** Wilson's 95% interval of the odds: the error from the number of histories alone. */
    readonly interval: { readonly lower: number; readonly upper: number } | null;
    /** The earliest time at which the money ran out, in years, or null. */
    readonly earliestEnd: number | null;
    /**
     * At each of `years`: the share of histories with money left, and the percentiles of wealth (0 once it has run out).
     * The lists are empty where `counted` is 0.
     */
    readonly solvent: readonly number[];
    readonly wealth: Readonly<Record<'p5' | 'p25' | 'median' | 'p75' | 'p95', readonly number[]>>;
    /** The same in the money of the first date. Null without `inflation`. */
    readonly realWealth: Readonly<Record<'p5' | 'p25' | 'median' | 'p75' | 'p95', readonly number[]>> | null;
  }[];
}

/** How one strategy did over all the universes. */
export interface UniverseRecord {
  readonly name: string;
  /** In how many universes its Sharpe ratio was above the baseline's, out of `compared`. Ruin and failure lose, unless withdrawals ruin the baseline too. */
  readonly wins: number;
  readonly compared: number;
  /** Null for the baseline itself. */
  readonly winRate: number | null;
  readonly ruined: number;
  readonly failed: number;
  readonly fallbacks: number;
  readonly sharpeDifference: Spread | null;
  readonly metrics: Readonly<Record<MetricKey, Spread | null>>;
}

/** The distribution of a figure over the `count` universes in which it is defined. */
export interface Spread {
  readonly count: number;
  readonly mean: number;
  readonly min: number;
  readonly p5: number;
  readonly p25: number;
  readonly median: number;
  readonly p75: number;
  readonly p95: number;
  readonly max: number;
}

/** The study run again with this initial wealth. */
export interface CapacitySize {
  readonly initialWealth: number;
  /** At the same size, whether or not it is one of the strategies. */
  readonly benchmark: CapacityRecord;
  readonly strategies: readonly CapacityRecord[];
}

export interface CapacityRecord extends Pick<Metrics, 'cagr' | 'sharpe' | 'costDrag' | 'annualTurnover'> {
  readonly name: string;
  readonly status: Track['status'];
  /** Its figure less the benchmark's. Null for the benchmark itself. */
  readonly cagrDifference: number | null;
  readonly sharpeDifference: number | null;
  readonly fallbacks: number;
  /** On how many dates a trade was over a tenth of a day's volume. */
  readonly largeTrades: number;
}

/** How much money a strategy's lead over the benchmark bears, by two measures. */
export interface CapacityLimit {
  readonly strategy: string;
  readonly sharpe: LeadLimit;
  readonly cagr: LeadLimit;
}

export interface LeadLimit {
  /** The sizes at which it leads, from the smallest up. */
  readonly aheadAt: readonly number[];
  /** Interpolated between the last of those and the next size. Null where it never leads, or still does at the largest. */
  readonly goneAt: number | null;
  readonly summary: string;
}
