// The settings that a reader must know, in words, from the study as it was stored.
import type { Rules } from '../../backtest/index.js';
import { brief, capitalised, counted, formatCount, groupBy, inPercent } from '../../common/index.js';
import { costsInWords } from '../../costs/index.js';
import { differencesOf, listOf, money, type Run, type TestedStrategy } from '../../evaluate/index.js';
import { mean } from '../../math/index.js';
import { DRAWDOWN_VALUES } from '../page/drawdown-basis.js';
import { formatCell, shortened } from '../page/format.js';
import { factsOf, type Block } from '../page/page.js';
import { periodName, type ReportData } from '../page/report-data.js';
import { studiesOf, type StoredFlow, type StoredStudy } from '../page/stored-study.js';

const LONGEST_ASSUMPTION = 150;
const MOST_NAMED_ASSETS = 5;
const MOST_EXCEPTIONS = 2;

/** These strategies do not trade on the dates that `rebalance` gives. */
const OWN_SCHEDULES = new Map([
  ['buy-and-hold', 'never'],
  ['weights', 'when new weights are known'],
  ['tuned', 'with the strategy that it follows'],
]);

export function assumptions({ run, benchmark, hasFlows }: ReportData): Block {
  const studies = studiesOf(run);
  const isTraded = studies.some(({ study }) => study.strategies);
  const { use } = benchmark.track;
  const kind =
    use === 'equal-weight' && isEven(benchmark.track)
      ? ' (the same share in each asset)'
      : use === 'series' && isTraded
        ? ' (a series, with no costs)'
        : '';
  const hasCash = studies.some(({ study }) =>
    [study, ...(study.strategies ?? [])].some((one) => typeof one === 'object' && one.cash),
  );
  const differing = (differencesOf(run) ?? []).map(({ setting }) => setting);
  const flows = new Set(studies.map(({ study }) => (study.flows ?? []).map(flowInWords).join('; ')));
  const facts = [
    ['Benchmark', `${benchmark.name}${kind}`],
    run.assets.length > 0 && [
      'Assets',
      run.assets.length > MOST_NAMED_ASSETS ? formatCount(run.assets.length) : run.assets.join(', '),
    ],
    ['Starting value', listOf([...new Set(run.strategies.map(({ initialWealth }) => money(initialWealth)))])],
    hasFlows && ['Deposits and withdrawals', flows.size > 1 ? 'Differ between the runs' : capitalised([...flows][0])],
    [
      'Costs',
      isTraded
        ? acrossStrategies(run, 'costs', (costs) => costsInWords(costs).join(', ') || 'none')
        : 'As in the series',
    ],
    isTraded && ['Rebalancing', acrossStrategies(run, 'rebalance', (rebalance) => scheduleInWords(rebalance, run))],
    hasCash && ['Cash', acrossStrategies(run, 'cash', cashInWords)],
    ['Risk-free rate', riskFreeRate(run)],
    ['Drawdowns', `On ${DRAWDOWN_VALUES[run.frequency]} values`],
    differing.length > 0 && ['Settings that differ', differing.join(', ')],
  ] as const;
  return factsOf(facts.map((fact) => fact && [fact[0], shortened(fact[1], LONGEST_ASSUMPTION)]));
}

/** Constraints, selection or a cash reserve can make 1/n something else. */
function isEven({ rebalances, stages }: TestedStrategy): boolean {
  if (stages?.select?.length) return false;
  return Array.from(rebalances).every(({ weights }) => {
    const held = weights.filter((weight) => weight !== 0);
    return held.every((weight) => Math.abs(weight * held.length - 1) < 1e-9);
  });
}

/** What most strategies have for a setting, and then the exceptions. */
function acrossStrategies<Key extends 'costs' | 'rebalance' | 'cash'>(
  run: Run,
  key: Key,
  inWords: (setting: NonNullable<Rules[Key]>) => string,
): string {
  const wordsOf = (study: StoredStudy, own: Rules) =>
    inWords({ ...study[key], ...own[key] } as NonNullable<Rules[Key]>);
  const entries = studiesOf(run).flatMap(({ label, study }) =>
    (study.strategies ?? []).map((given) => {
      const own = typeof given === 'string' ? { use: given } : given;
      const isSwept = Object.keys(own.grid ?? {}).some((swept) => swept.split('.')[0] === key);
      const fixed = key === 'rebalance' ? OWN_SCHEDULES.get(own.use) : undefined;
      const name = `${own.name ?? own.use}${label ? ` (${label})` : ''}`;
      return { name, words: fixed ?? (isSwept ? 'varied by a grid' : wordsOf(study, own)) };
    }),
  );
  // A benchmark that the study does not list has the study's own setting.
  if (run.strategies.some(({ name, listed, use }) => name === run.benchmark && !listed && use !== 'series')) {
    const { study } = studiesOf(run).find(({ label }) => !label || run.benchmark.endsWith(`(${label})`)) ?? {
      study: {},
    };
    entries.unshift({ name: run.benchmark, words: wordsOf(study, {}) });
  }
  const [[usual], ...exceptions] = [...groupBy(entries, ({ words }) => words)].sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const others = exceptions.map(([words, who]) => `for ${listOf([...new Set(who.map(({ name }) => name))])}, ${words}`);
  const whole = [usual, ...others].join('; ');
  const isTooLong = others.length > MOST_EXCEPTIONS || (others.length > 0 && whole.length > LONGEST_ASSUMPTION);
  return isTooLong ? 'Set for each strategy: see the study' : capitalised(whole);
}

function scheduleInWords({ every = 1, band, lag }: NonNullable<Rules['rebalance']>, run: Run): string {
  const period = periodName(run);
  const dates =
    typeof every === 'number'
      ? `every ${every === 1 ? period : counted(every, period)}`
      : every === 'never'
        ? 'never'
        : `at the end of each ${every}`;
  const drift = band !== undefined && `if a weight has drifted by over ${counted(brief(100 * band), 'point')}`;
  return [dates, drift, !!lag && `trading ${counted(lag, period)} later`].filter(Boolean).join(', ');
}

function cashInWords({ reserve, volatilityTarget }: NonNullable<Rules['cash']>): string {
  const parts = [
    !!reserve && `a reserve of ${inPercent(reserve)}`,
    !!volatilityTarget && `set for a volatility of ${inPercent(volatilityTarget)}`,
  ];
  return parts.filter(Boolean).join(', ') || 'none';
}

function flowInWords({ amount = 0, share, indexed, date, every, from, to }: StoredFlow): string {
  const size = share === undefined ? money(Math.abs(amount)) : `${inPercent(Math.abs(share))} of the value`;
  const when = date ? `on ${date}` : `each ${every}${from ? ` from ${from}` : ''}${to ? ` until ${to}` : ''}`;
  return `${size} ${(share ?? amount) < 0 ? 'taken out' : 'paid in'} ${when}${indexed ? ', rising with inflation' : ''}`;
}

function riskFreeRate({ riskFree, periodsPerYear }: Run): string {
  if (riskFree.every((rate) => rate === 0)) return 'Zero';
  const yearly = formatCell((1 + mean(riskFree)) ** periodsPerYear - 1, 'percent', 2);
  return riskFree.every((rate) => rate === riskFree[0]) ? `${yearly} a year` : `${yearly} a year on average`;
}
