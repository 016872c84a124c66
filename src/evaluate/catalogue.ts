/**
 * `percent`: a fraction, shown times 100. `ratio`: a plain number. `periods`: a whole number of periods.
 * `money`: in the unit of `initialWealth`. `bps`: already in basis points.
 */
type MetricFormat = 'percent' | 'ratio' | 'periods' | 'money' | 'bps';

interface MetricDescription<Key extends string = MetricKey> {
  readonly key: Key;
  readonly label: string;
  readonly explanation: string;
  readonly format: MetricFormat;
  readonly better: 'higher' | 'lower' | 'neither';
}

const metric = <Key extends string>(
  key: Key,
  label: string,
  format: MetricFormat,
  better: MetricDescription<Key>['better'],
  explanation: string,
): MetricDescription<Key> => ({ key, label, explanation, format, better });

// prettier-ignore
const FROM_RETURNS = [
  metric('totalReturn', 'Total return', 'percent', 'higher', 'What one unit gained over the whole span, whatever was paid in or taken out.'),
  metric('cagr', 'CAGR', 'percent', 'higher', 'The steady yearly growth that gives the same total return.'),
  metric('mean', 'Mean', 'percent', 'higher', 'The average return of one period.'),
  metric('stdev', 'Standard deviation', 'percent', 'lower', 'The spread of the returns of one period.'),
  metric('volatility', 'Volatility', 'percent', 'lower', 'The standard deviation of returns, scaled to a year.'),
  metric('sharpe', 'Sharpe', 'ratio', 'higher', 'Return above the risk-free rate for each unit of volatility, scaled to a year.'),
  metric('probabilisticSharpe', 'Probabilistic Sharpe', 'percent', 'higher', 'Confidence that the true Sharpe ratio is above zero, given length, skewness and fat tails.'),
  metric('sortino', 'Sortino', 'ratio', 'higher', 'Like the Sharpe ratio, but only returns below the risk-free rate count as risk.'),
  metric('calmar', 'Calmar', 'ratio', 'higher', 'CAGR divided by the maximum drawdown.'),
  metric('omega', 'Omega', 'ratio', 'higher', 'All gains above the risk-free rate divided by all shortfalls below it.'),
  metric('certaintyEquivalent', 'Certainty equivalent', 'percent', 'higher', 'The sure yearly return that a mean-variance investor would take instead.'),
  metric('skewness', 'Skewness', 'ratio', 'higher', 'Negative where the large moves tend to be losses.'),
  metric('excessKurtosis', 'Excess kurtosis', 'ratio', 'lower', 'Positive where extreme returns are more common than under a normal distribution.'),
  metric('autocorrelation', 'Autocorrelation', 'ratio', 'neither', 'How far a return follows the one before. Well above zero, it hides risk from the yearly figures.'),
  metric('var95', 'VaR 95%', 'percent', 'lower', 'The loss that was exceeded in no more than one period in twenty.'),
  metric('cvar95', 'CVaR 95%', 'percent', 'lower', 'The average loss of the worst 5% of periods.'),
  metric('maxDrawdown', 'Max drawdown', 'percent', 'lower', 'The deepest fall from an earlier peak.'),
  metric('maxDrawdownDecline', 'Peak to trough', 'periods', 'neither', 'How many periods the deepest fall took.'),
  metric('maxDrawdownRecovery', 'Recovery', 'periods', 'lower', 'Periods from the bottom of the deepest fall back to its peak; blank if it never got there.'),
  metric('longestDrawdown', 'Longest drawdown', 'periods', 'lower', 'The most periods from a peak until it was regained, or until the end.'),
];

// prettier-ignore
const FROM_ACCOUNT = [
  metric('moneyWeightedReturn', 'Money-weighted return', 'percent', 'higher', 'The yearly internal rate of return, which counts the timing of deposits and withdrawals.'),
  metric('turnover', 'Turnover', 'percent', 'lower', 'The share of the portfolio replaced at an average rebalance, one way, without the first purchase.'),
  metric('annualTurnover', 'Turnover a year', 'percent', 'lower', 'The share of the portfolio replaced in a year, one way, without the first purchase.'),
  metric('costsPaid', 'Costs paid', 'money', 'lower', 'All trading costs and fees, in money.'),
  metric('costDrag', 'Cost drag', 'percent', 'lower', 'CAGR before costs less CAGR after them.'),
  metric('effectiveHoldings', 'Effective holdings', 'ratio', 'neither', 'How many equal positions would be as concentrated, at an average rebalance.'),
];

// prettier-ignore
const AGAINST_BENCHMARK = [
  metric('alpha', 'Alpha', 'percent', 'higher', 'The yearly excess return that exposure to the benchmark does not explain.'),
  metric('beta', 'Beta', 'ratio', 'neither', 'How far the strategy moves when the benchmark moves by one.'),
  metric('trackingError', 'Tracking error', 'percent', 'neither', 'The yearly volatility of the return less that of the benchmark.'),
  metric('informationRatio', 'Information ratio', 'ratio', 'higher', 'Return above the benchmark for each unit of tracking error, scaled to a year.'),
  metric('breakEvenCostBps', 'Break-even cost', 'bps', 'higher', 'The trading cost, paid by both, at which the Sharpe difference from the benchmark falls to zero; blank if it is not positive, or no cost ends it.'),
];

// prettier-ignore
const AFTER_INFLATION = [
  metric('realCagr', 'Real CAGR', 'percent', 'higher', "CAGR after inflation, by the study's price index."),
];

const trailing = <Years extends number>(years: Years) =>
  metric(
    `return${years}y`,
    `${years}-year return`,
    'percent',
    'higher',
    `The CAGR of the last ${years === 1 ? 'year' : `${years} years`}; blank if the record is shorter.`,
  );

// prettier-ignore
const FOR_INVESTORS = [
  trailing(1),
  trailing(3),
  trailing(5),
  trailing(10),
  metric('bestYear', 'Best year', 'percent', 'higher', 'The highest return of a whole calendar year.'),
  metric('worstYear', 'Worst year', 'percent', 'higher', 'The lowest return of a whole calendar year.'),
  metric('winRate', 'Winning periods', 'percent', 'higher', 'The share of periods with a return above zero.'),
  metric('upCapture', 'Up capture', 'percent', 'higher', "The CAGR of the periods in which the benchmark rose, divided by the benchmark's."),
  metric('downCapture', 'Down capture', 'percent', 'lower', "The CAGR of the periods in which the benchmark fell, divided by the benchmark's."),
];

type ValuesOf<List extends readonly { key: string }[]> = Readonly<Record<List[number]['key'], number | null>>;

/** The metrics that need nothing but a series of returns. */
export type ReturnMetrics = ValuesOf<typeof FROM_RETURNS>;
export type AccountMetrics = ValuesOf<typeof FROM_ACCOUNT>;
export type RelativeMetrics = ValuesOf<typeof AGAINST_BENCHMARK>;
export type InvestorMetrics = ValuesOf<typeof FOR_INVESTORS>;

/** Every key is always present. An undefined figure is null. */
export type Metrics = ReturnMetrics &
  AccountMetrics &
  RelativeMetrics &
  ValuesOf<typeof AFTER_INFLATION> &
  InvestorMetrics;
/** The name of a metric, such as `sharpe`. */
export type MetricKey = keyof Metrics;

/** Every metric. A new one goes last, so that the columns of users' exports keep their places. */
export const metricCatalogue: readonly MetricDescription[] = [
  ...FROM_RETURNS,
  ...FROM_ACCOUNT,
  ...AGAINST_BENCHMARK,
  ...AFTER_INFLATION,
  ...FOR_INVESTORS,
];

/** A record with one value for each metric of a list. */
export const tabulate = <Key extends string, Value>(
  list: readonly MetricDescription<Key>[],
  valueOf: (key: Key, metric: MetricDescription<Key>) => Value,
): Record<Key, Value> =>
  Object.fromEntries(list.map((each) => [each.key, valueOf(each.key, each)])) as Record<Key, Value>;

export const NO_METRICS: Metrics = tabulate(metricCatalogue, () => null);
export const NO_RETURN_METRICS: ReturnMetrics = tabulate(FROM_RETURNS, () => null);
export const NO_ACCOUNT_METRICS: AccountMetrics = tabulate(FROM_ACCOUNT, () => null);
export const NO_RELATIVE_METRICS: RelativeMetrics = tabulate(AGAINST_BENCHMARK, () => null);
